import { readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { Injectable } from '@nestjs/common';
import type { Response } from 'express';
import Handlebars from 'handlebars';
import type { ActorRequest } from './access.decorator.js';
import { takeFlash } from './flash.js';
import { VIEWS_DIR } from './folders.js';
import { Navigation } from './navigation.service.js';
import { registerHelpers } from './view-helpers.js';

type Model = Record<string, unknown>;
type Template = Handlebars.TemplateDelegate<Model>;

/** `partials/name.hbs` is the partial `name`, and `folder/_name.hbs` the partial `folder/name`. */
function partialName(file: string): string | undefined {
  const name = file.slice(0, -'.hbs'.length).replaceAll(sep, '/');
  if (name.startsWith('partials/')) return name.slice('partials/'.length);
  return name.includes('/_') ? name.replace('/_', '/') : undefined;
}

function compileViews(): Map<string, Template> {
  const handlebars = Handlebars.create();
  registerHelpers(handlebars);
  const templates = new Map<string, Template>();
  for (const file of readdirSync(VIEWS_DIR, { recursive: true, encoding: 'utf8' })) {
    if (!file.endsWith('.hbs')) continue;
    const path = join(VIEWS_DIR, file);
    // Indenting a partial would also indent people's text inside a <textarea> or <pre>.
    const template = handlebars.compile<Model>(readFileSync(path, 'utf8'), { preventIndent: true });
    const partial = partialName(file);
    if (partial) handlebars.registerPartial(partial, template);
    templates.set(path, template);
  }
  return templates;
}

/** Renders a view inside the layout. */
@Injectable()
export class PageService {
  private templates?: Map<string, Template>;

  constructor(private readonly navigation: Navigation) {}

  /** Express calls this with the view's model laid over the response's locals. */
  readonly engine = (path: string, model: Model, done: (error: unknown, html?: string) => void): void => {
    this.render(path, model).then((html) => done(null, html), done);
  };

  private async render(path: string, { pageResponse, ...given }: Model): Promise<string> {
    const response = pageResponse as Response;
    const request: ActorRequest = response.req;
    const { actor } = request;
    // Templates read these as @actor and so on, at any depth, and no model can shadow them.
    const data = {
      actor,
      path: request.path,
      query: request.query,
      csrfToken: request.csrfToken?.(),
      styleNonce: response.locals.styleNonce as string,
      flash: takeFlash(response),
      menu: await this.navigation.menuFor(actor, request.path),
    };
    const model = { actor, ...given };
    const body = this.template(path)(model, { data });
    return this.template(join(VIEWS_DIR, 'layouts/main.hbs'))({ ...model, body }, { data });
  }

  private template(path: string): Template {
    this.templates ??= compileViews();
    const template = this.templates.get(path);
    if (!template) throw new Error(`There is no view ${path}.`);
    return template;
  }
}
