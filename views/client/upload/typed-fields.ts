// What was typed into the form outlives a reload during its upload.

type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

const KEY = `upload-form:${location.pathname}`;

function controlsOf(form: HTMLFormElement): Control[] {
  return Array.from(
    form.querySelectorAll<Control>('input:not([type=hidden], [type=file]), select, textarea'),
  );
}

function isTick(control: Control): control is HTMLInputElement {
  return control.type === 'checkbox' || control.type === 'radio';
}

function keyOf(control: Control): string {
  return isTick(control) ? `${control.name}=${control.value}` : control.name;
}

export function rememberFields(form: HTMLFormElement): void {
  const typed = controlsOf(form).map((control) => [
    keyOf(control),
    isTick(control) ? control.checked : control.value,
  ]);
  sessionStorage.setItem(KEY, JSON.stringify(Object.fromEntries(typed)));
}

export function forgetFields(): void {
  sessionStorage.removeItem(KEY);
}

/** Someone who comes to the form afresh must not inherit another study's details. */
export function restoreFields(form: HTMLFormElement): void {
  const [arrival] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  if (arrival?.type !== 'reload') {
    forgetFields();
    return;
  }
  const typed = JSON.parse(sessionStorage.getItem(KEY) ?? '{}') as Partial<Record<string, string | boolean>>;
  for (const control of controlsOf(form)) {
    const value = typed[keyOf(control)];
    if (value === undefined) continue;
    if (isTick(control)) control.checked = value === true;
    else control.value = String(value);
  }
}
