import { plot, type PlotOptions } from '@observablehq/plot';

/** Draws a plot as wide as its holder. A click follows the `href` of the datum that the pointer is on. */
export function mount(holder: HTMLElement, optionsFor: (width: number) => PlotOptions): void {
  let drawn: ReturnType<typeof plot> | undefined;
  let width = 0;
  const target = (): string | undefined => (drawn?.value as { href?: string } | null | undefined)?.href;

  new ResizeObserver(() => {
    if (holder.clientWidth === width) return;
    width = holder.clientWidth;
    // Drawing changes the holder's height, which an observer may not do to what it observes.
    requestAnimationFrame(() => {
      drawn = plot({ width, ...optionsFor(width) });
      // The content security policy refuses Plot's own sheet, so preview.css stands in for it.
      drawn.querySelector('style')?.remove();
      // The holder names the picture, and its parts mean nothing when read out.
      drawn.setAttribute('aria-hidden', 'true');
      holder.replaceChildren(drawn);
    });
  }).observe(holder);

  holder.addEventListener('input', () => holder.classList.toggle('linked', target() !== undefined));
  // Plot would pin its tip on a press, and the next click would then follow the old point.
  holder.addEventListener('pointerdown', (event) => event.stopPropagation(), { capture: true });
  holder.addEventListener('click', ({ ctrlKey, metaKey }) => {
    // Plot settles on a datum in the frame after the pointer arrives, and a tap is quicker than that.
    requestAnimationFrame(() => {
      const href = target();
      if (href === undefined) return;
      if (ctrlKey || metaKey) window.open(href, '_blank', 'noopener');
      else location.assign(href);
    });
  });
}
