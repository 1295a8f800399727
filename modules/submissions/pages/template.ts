/** A made-up study that has no errors, for people to put their own data in. */
export const TEMPLATE_FILES = {
  'control.yaml': `# Names the tables. Only pheno and phenocovar are required.
pheno: values.csv
phenocovar: traits.csv
phenose: standard_errors.csv
phenonum: numbers.csv
sep: ','
na.strings: [NA]
`,
  'values.csv': `id,body_weight,tail_length
Line1,21.4,8.9
Line2,24.85,NA
Line3,19.7,8.25
`,
  'traits.csv': `id,description,units,pubmedid
body_weight,"Morphology: Body weight of males at 8 weeks of age [g]",g,
tail_length,"Morphology: Tail length of males at 8 weeks of age [cm]",cm,
`,
  'standard_errors.csv': `id,body_weight,tail_length
Line1,0.6,0.12
Line2,0.45,NA
Line3,0.52,0.2
`,
  'numbers.csv': `id,body_weight,tail_length
Line1,6,6
Line2,8,NA
Line3,5,4
`,
} as const;

export async function* templateZip(): AsyncGenerator<Uint8Array> {
  // Loaded here, so that no command or job pays for it at its start.
  const { TextReader, Uint8ArrayWriter, ZipWriter } = await import('@zip.js/zip.js');
  const zip = new ZipWriter(new Uint8ArrayWriter(), { useWebWorkers: false });
  for (const [name, text] of Object.entries(TEMPLATE_FILES)) await zip.add(name, new TextReader(text));
  yield await zip.close();
}
