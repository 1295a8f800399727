import { type Schema, SchemaMigration } from '../schema-migration.js';

const RANKS = ['kingdom', 'phylum', 'class', 'order', 'family'];
const MAMMAL = 'Metazoa Chordata Mammalia';
const FISH = 'Metazoa Chordata Actinopteri';
const FLOWERING = 'Viridiplantae Streptophyta Magnoliopsida';

const SPECIES: [name: string, scientificName: string, family: string, taxonomyId: number, lineage: string][] =
  [
    ['mouse', 'Mus musculus', 'Vertebrates', 10090, `${MAMMAL} Rodentia Muridae`],
    ['rat', 'Rattus norvegicus', 'Vertebrates', 10116, `${MAMMAL} Rodentia Muridae`],
    ['human', 'Homo sapiens', 'Vertebrates', 9606, `${MAMMAL} Primates Hominidae`],
    ['macaque', 'Macaca mulatta', 'Vertebrates', 9544, `${MAMMAL} Primates Cercopithecidae`],
    ['zebrafish', 'Danio rerio', 'Vertebrates', 7955, `${FISH} Cypriniformes Danionidae`],
    ['medaka', 'Oryzias latipes', 'Vertebrates', 8090, `${FISH} Beloniformes Adrianichthyidae`],
    [
      'drosophila',
      'Drosophila melanogaster',
      'Invertebrates',
      7227,
      'Metazoa Arthropoda Insecta Diptera Drosophilidae',
    ],
    [
      'c-elegans',
      'Caenorhabditis elegans',
      'Invertebrates',
      6239,
      'Metazoa Nematoda Chromadorea Rhabditida Rhabditidae',
    ],
    ['arabidopsis', 'Arabidopsis thaliana', 'Plants', 3702, `${FLOWERING} Brassicales Brassicaceae`],
    ['barley', 'Hordeum vulgare', 'Plants', 4513, `${FLOWERING} Poales Poaceae`],
    ['maize', 'Zea mays', 'Plants', 4577, `${FLOWERING} Poales Poaceae`],
    ['rice', 'Oryza sativa', 'Plants', 4530, `${FLOWERING} Poales Poaceae`],
    ['poplar', 'Populus trichocarpa', 'Plants', 3694, `${FLOWERING} Malpighiales Salicaceae`],
    ['soybean', 'Glycine max', 'Plants', 3847, `${FLOWERING} Fabales Fabaceae`],
    ['tomato', 'Solanum lycopersicum', 'Plants', 4081, `${FLOWERING} Solanales Solanaceae`],
    [
      'yeast',
      'Saccharomyces cerevisiae',
      'Fungi',
      4932,
      'Fungi Ascomycota Saccharomycetes Saccharomycetales Saccharomycetaceae',
    ],
  ];

export default class CommonSpecies1797700000005 extends SchemaMigration {
  protected async change({ runner }: Schema): Promise<void> {
    for (const [index, [name, scientificName, family, taxonomyId, lineage]] of SPECIES.entries()) {
      const id = index + 1;
      await runner.query(
        'INSERT INTO Species (Id, Name, NameKey, ScientificName, Family, TaxonomyId) VALUES (?, ?, ?, ?, ?, ?)',
        [id, name, name, scientificName, family, taxonomyId],
      );
      const taxa = ['Eukaryota', ...lineage.split(' '), scientificName.slice(0, scientificName.indexOf(' '))];
      const ranks = ['domain', ...RANKS, 'genus'];
      await runner.query(
        `INSERT INTO SpeciesTaxon VALUES ${taxa.map(() => '(?, ?, ?, ?)').join(', ')}`,
        taxa.flatMap((taxon, at) => [id, ranks[at], taxon, taxon.toLowerCase()]),
      );
    }
    await runner.query("INSERT INTO Counter VALUES ('Species', ?)", [SPECIES.length]);
  }
}
