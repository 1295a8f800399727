import { Injectable } from '@nestjs/common';
import type { Submission } from '../../submissions/index.js';
import type { Actor } from '../../web/index.js';
import type { NamedTrait } from './find-trait.js';

export interface PanelContext {
  submission: Submission;
  trait: NamedTrait;
  base: string;
  /** There is none under a preview link. */
  actor: Actor | undefined;
}

export interface TraitPanel {
  /** It is rendered with the model as its context. */
  partial: string;
  /** Bundles that the panel needs, as in a page's model. */
  scripts?: string[];
  /** Without a model the panel is not shown. */
  model(context: PanelContext): Promise<object | undefined>;
}

/** What later modules show on a staged trait's page. Each adds its own when it starts. */
@Injectable()
export class TraitPanels {
  private readonly panels: TraitPanel[] = [];

  add(panel: TraitPanel): void {
    this.panels.push(panel);
  }

  async models(context: PanelContext): Promise<{ partial: string; scripts: string[]; model: object }[]> {
    const shown = [];
    for (const panel of this.panels) {
      const model = await panel.model(context);
      if (model) shown.push({ partial: panel.partial, scripts: panel.scripts ?? [], model });
    }
    return shown;
  }
}
