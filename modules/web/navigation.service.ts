import { Injectable, Logger } from '@nestjs/common';
import type { Actor, UserRole } from './actor.js';

export interface MenuItem {
  label: string;
  href: string;
  /** Other paths under which the item is the current one. */
  alsoAt?: readonly string[];
  /** Lower comes first. */
  order: number;
  /** Without it, everyone who is signed in sees the item. */
  roles?: readonly UserRole[];
  /** How many things wait there for this person. It runs for every page, so keep it to one cheap query. */
  badge?: (actor: Actor) => Promise<number>;
}

interface ShownItem {
  label: string;
  href: string;
  count: number;
  current: boolean;
}

/** The main menu. Each module adds its own items when it starts. */
@Injectable()
export class Navigation {
  private readonly logger = new Logger(Navigation.name);
  private readonly items: MenuItem[] = [];

  add(item: MenuItem): void {
    this.items.push(item);
    this.items.sort((a, b) => a.order - b.order);
  }

  async menuFor(actor: Actor | undefined, path: string): Promise<ShownItem[]> {
    if (!actor) return [];
    const items = this.items.filter(({ roles }) => roles?.includes(actor.role) ?? true);
    const [current] = items
      .filter(({ href, alsoAt = [] }) => [href, ...alsoAt].some((at) => `${path}/`.startsWith(`${at}/`)))
      .sort((a, b) => b.href.length - a.href.length);
    return Promise.all(
      items.map(async (item) => ({
        label: item.label,
        href: item.href,
        count: await this.count(item, actor),
        current: item === current,
      })),
    );
  }

  /** The page that reports a broken database has a menu too. */
  private async count(item: MenuItem, actor: Actor): Promise<number> {
    try {
      return (await item.badge?.(actor)) ?? 0;
    } catch (error) {
      this.logger.error(error);
      return 0;
    }
  }
}
