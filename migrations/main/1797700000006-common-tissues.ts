import { type Schema, SchemaMigration } from '../schema-migration.js';

const RODENT = `adipose tissue, cerebellum, heart, hippocampus, hypothalamus, kidney, liver, lung, retina,
  skeletal muscle, spleen, striatum, whole brain`;
const PRIMATE =
  'adipose tissue, blood, cerebellum, heart, hippocampus, liver, lung, prefrontal cortex, skeletal muscle';
const FISH = 'brain, embryo, fin, gill, heart, liver';
const PLANT = 'flower, leaf, root, seed, seedling, stem';
const CEREAL = 'embryo, endosperm, leaf, root, seedling, stem';

const TISSUES: Record<string, string> = {
  mouse: RODENT,
  rat: RODENT,
  human: PRIMATE,
  macaque: PRIMATE,
  zebrafish: FISH,
  medaka: FISH,
  drosophila: 'embryo, head, larva, whole body',
  'c-elegans': 'embryo, larva, whole body',
  arabidopsis: PLANT,
  barley: CEREAL,
  maize: CEREAL,
  rice: CEREAL,
  poplar: 'leaf, phloem, root, xylem',
  soybean: `${PLANT}, root nodule`,
  tomato: `${PLANT}, fruit`,
  yeast: 'whole cell',
};

export default class CommonTissues1797700000006 extends SchemaMigration {
  protected async change({ runner }: Schema): Promise<void> {
    const species = (await runner.query('SELECT Id AS id, NameKey AS name FROM Species')) as {
      id: number;
      name: string;
    }[];
    for (const { id, name } of species) {
      const tissues = TISSUES[name]?.split(/,\s+/);
      if (!tissues) continue;
      await runner.query(
        `INSERT INTO Tissue (SpeciesId, Id, Name, NameKey) VALUES ${tissues.map(() => '(?, ?, ?, ?)').join(', ')}`,
        tissues.flatMap((tissue, at) => [id, at + 1, tissue, tissue]),
      );
      await runner.query('INSERT INTO Counter VALUES (?, ?)', [`Tissue/${id}`, tissues.length]);
    }
  }
}
