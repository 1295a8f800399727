import { type Schema, SchemaMigration } from '../schema-migration.js';

/** In American spelling, as GeneNetwork's descriptions are. It has terms in use for vertebrates only. */
export const CATEGORIES = {
  Vertebrates: `Aging, Auditory system, Behavior, Blood biochemistry, Blood chemistry, Cancer, Cancer biology,
    Cardiovascular system, Central nervous system, Cofactor, Cognition, Covariate, Demographics, Development, Diet,
    Eigengene, Endocrine system, Endocrinology, Eye, Gastrointestinal system, Gene expression, Genetics, Gustation,
    Hematology, Immune function, Immune system, Immunology, Infectious disease, Lipidomics, Liver, Longevity, Lung,
    Metabolism, Metadata, Metagenome, Microbiome, Mitochondria, Morphology, Musculoskeletal system, Nutrition, Obesity,
    Peripheral nervous system, Pharmacology, Physiology, Psychiatry, Radiation biology, Regeneration, Renal system,
    Reproduction, Reproductive system, Respiratory system, Sensory systems, Skin, Toxicology, Urogenital system,
    Visual system`,
  Plants: `Abiotic stress, Biochemistry, Cofactor, Development, Disease resistance, Flower, Fruit, Gene expression,
    Genetics, Growth, Leaf, Metabolism, Metadata, Microbiome, Mineral nutrition, Morphology, Pest resistance, Phenology,
    Photosynthesis, Physiology, Quality, Reproduction, Root, Seed, Stem, Water relations, Wood, Yield`,
  Invertebrates: `Aging, Behavior, Cofactor, Development, Gene expression, Genetics, Immune system, Infectious disease,
    Life history, Metabolism, Metadata, Microbiome, Morphology, Nervous system, Nutrition, Pharmacology, Physiology,
    Reproduction, Sensory systems, Stress resistance, Toxicology`,
};

export default class DescriptionCategories1797700000007 extends SchemaMigration {
  protected async change({ runner }: Schema): Promise<void> {
    const rows = Object.entries(CATEGORIES).flatMap(([family, terms]) =>
      terms.split(/,\s+/).map((name) => [family, name, name.toLowerCase()]),
    );
    await runner.query(
      `REPLACE INTO DescriptionCategory (Family, Name, NameKey) VALUES ${rows.map(() => '(?, ?, ?)').join(', ')}`,
      rows.flat(),
    );
  }
}
