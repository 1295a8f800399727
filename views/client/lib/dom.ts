type Child = Node | string | false | null | undefined;

export function required<Type extends Element>(selector: string, type: new () => Type): Type {
  const found = document.querySelector(selector);
  if (found instanceof type) return found;
  throw new Error(`The page has no ${selector}.`);
}

export function byId(id: string): HTMLElement {
  return required(`#${id}`, HTMLElement);
}

/** Strings become text nodes, so a user's text is never read as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  fill(made, ...children);
  return made;
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...children.flatMap((child) => (child ? [child] : [])));
}

export function button(label: string, className: string, onClick: () => void): HTMLButtonElement {
  const made = element('button', { type: 'button', class: className }, label);
  made.addEventListener('click', onClick);
  return made;
}

export function banner(tone: 'error' | 'warning' | 'note', ...children: Child[]): HTMLElement {
  return element('div', { class: `banner ${tone}` }, ...children);
}

/** A menu that drops over the page closes on Escape, and when the pointer or the focus goes elsewhere. */
export function closeWhenLeft(menu: HTMLDetailsElement): void {
  menu.addEventListener('keydown', (event) => {
    if (event.key !== 'Escape') return;
    menu.open = false;
    menu.querySelector('summary')?.focus();
  });
  for (const event of ['click', 'focusin']) {
    document.addEventListener(event, ({ target }) => {
      if (!menu.contains(target as Node)) menu.open = false;
    });
  }
}

let lastId = 0;

export function uniqueId(): string {
  return `tool-${++lastId}`;
}
