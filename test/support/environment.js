import { setTimeout as sleep } from 'node:timers/promises';
import { runInContext } from 'node:vm';
import { TestEnvironment } from 'jest-environment-node';

const BUILT_INS =
  `Array ArrayBuffer Boolean Error Float64Array Int8Array Int32Array JSON Map Math Number Object
  Promise Reflect RegExp Set String Symbol Uint8Array Uint32Array WeakMap`.split(/\s+/);

/** How long what a suite has just closed may take to go. */
const CLOSING_MS = 3000;

/** What keeps this process alive now, and did not `before`. */
function openSince(before) {
  const open = process.getActiveResourcesInfo();
  for (const kind of before) if (open.includes(kind)) open.splice(open.indexOf(kind), 1);
  // Standard output and the like are opened on first use, and keep nothing alive.
  return open.filter((kind) => !['PipeWrap', 'TTYWrap'].includes(kind));
}

export default class Environment extends TestEnvironment {
  constructor(config, context) {
    super(config, context);
    this.testPath = context.testPath;
  }

  /**
   * Jest's sandbox looks every global up through a proxy, which slows a loop over a million cells many times over.
   * Declaring the same objects in the sandbox's own scope avoids the look-up.
   */
  async setup() {
    await super.setup();
    runInContext(`const { ${BUILT_INS.join(', ')} } = globalThis;`, this.getVmContext());
    this.openBefore = process.getActiveResourcesInfo();
  }

  /** Jest only says that some worker would not exit. This names the suite, unless the reporter's timers hide it (--runInBand). */
  async teardown() {
    const deadline = Date.now() + CLOSING_MS;
    while (openSince(this.openBefore).length > 0 && Date.now() < deadline) await sleep(20);
    const open = openSince(this.openBefore);
    if (open.length > 0) process.stderr.write(`${this.testPath} left open: ${open.join(', ')}\n`);
    await super.teardown();
  }
}
