// The fields that name a submission's target: the choices of the chosen species, and what is new to the catalog.

interface Species {
  name: string;
  scientificName: string | null;
  names: Partial<Record<string, string[]>>;
}

function isSameName(a: string, b: string): boolean {
  const key = (name: string): string => name.trim().normalize('NFC').toLowerCase();
  return key(a) === key(b);
}

/** Gives a function that says below the input whether the catalog has what was typed, and asks about what it lacks. */
function verdictBelow(input: HTMLInputElement): (known: boolean, advice?: string) => void {
  const hint = document.getElementById(`${input.id}-hint`);
  const details = document.querySelector<HTMLDetailsElement>(`#${input.id}-proposal`);
  const whenEmpty = hint?.textContent ?? '';
  if (details) details.open = true;
  return (known, advice) => {
    const typed = input.value.trim() !== '';
    const verdict = known
      ? 'In the catalog.'
      : (advice ?? `A new ${input.id}, proposed for the curator to confirm.`);
    const text = typed ? verdict : whenEmpty;
    // A screen reader would say it again at every key.
    if (hint && hint.textContent !== text) hint.textContent = text;
    hint?.classList.toggle('proposal', typed && !known);
    if (!details) return;
    details.hidden = !typed || known;
    for (const field of details.querySelectorAll('input')) field.disabled = !typed || known;
  };
}

function offerNames(catalog: Species[], species: HTMLInputElement): void {
  const judgeSpecies = verdictBelow(species);
  const others = [...document.querySelectorAll<HTMLInputElement>('[data-catalog-name]:not(#species)')].map(
    (input) => ({
      input,
      judge: verdictBelow(input),
    }),
  );
  const chosen = (): Species | undefined => catalog.find(({ name }) => isSameName(name, species.value));
  const namesFor = (input: HTMLInputElement): string[] => chosen()?.names[input.id] ?? [];

  function judgeAll(): void {
    const meant = catalog.find(
      ({ scientificName }) => scientificName && isSameName(scientificName, species.value),
    );
    judgeSpecies(
      chosen() !== undefined,
      meant && `The catalog calls this species “${meant.name}”. Use that name.`,
    );
    for (const { input, judge } of others)
      judge(namesFor(input).some((name) => isSameName(name, input.value)));
  }
  function narrow(): void {
    for (const { input } of others)
      input.list?.replaceChildren(...namesFor(input).map((name) => new Option(name)));
  }
  species.addEventListener('input', narrow);
  species.form?.addEventListener('input', judgeAll);
  narrow();
  judgeAll();
}

const catalog = document.getElementById('catalog-names')?.dataset.catalog;
const species = document.querySelector<HTMLInputElement>('#species');
if (catalog && species) offerNames(JSON.parse(catalog) as Species[], species);

export {};
