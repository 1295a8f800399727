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
  /** A link from the top of the page to the panel's element, which is below the fold. */
  shortcut?: { id: string; label: string };
  /** Without a model the panel is not shown. */
  model(context: PanelContext): Promise<object | undefined>;
}

type ShownPanel = Pick<TraitPanel, 'partial' | 'shortcut'> & { scripts: string[]; model: object };

/** What later modules show on a staged trait's page. Each adds its own when it starts. */
@Injectable()
export class TraitPanels {
  private readonly panels: TraitPanel[] = [];

  add(panel: TraitPanel): void {
    this.panels.push(panel);
  }

  async models(context: PanelContext): Promise<ShownPanel[]> {
    const shown = [];
    for (const panel of this.panels) {
      const model = await panel.model(context);
      const { partial, shortcut, scripts = [] } = panel;
      if (model) shown.push({ partial, shortcut, scripts, model });
    }
    return shown;
  }
}
