import { bindCommands } from './grid/commands.js';
import { byId } from './lib/dom.js';
import type { Landing } from './grid/model.js';
import { notifyFailure } from './grid/notices.js';
import { Server } from './grid/server.js';
import { bindToolbar } from './grid/toolbar.js';
import { bindTools } from './grid/tools-slot.js';
import { loadView, Workbench } from './grid/workbench.js';

/** The header has the counts, and a form that names the revision, so it must follow the edits. */
async function refreshHeader(): Promise<void> {
  const response = await fetch(location.pathname);
  const page = new DOMParser().parseFromString(await response.text(), 'text/html');
  const header = page.querySelector('.submission-header');
  if (header) document.querySelector('.submission-header')?.replaceWith(header);
}

async function start(): Promise<void> {
  const { id, landing: json = '' } = byId('workbench').dataset;
  const landing = JSON.parse(json) as Landing;
  const server = new Server(Number(id));
  const bench = new Workbench(server, landing.view, await loadView(server, landing.view));
  bindToolbar(bench);
  bindCommands(bench);
  bindTools(bench);
  let refreshed = Promise.resolve();
  bench.addEventListener('revise', () => {
    refreshed = refreshed.then(refreshHeader).catch(notifyFailure);
  });
  bench.land(landing);
}

start().catch(notifyFailure);
