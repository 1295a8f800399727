import { Option } from 'commander';
import { KINDS } from '../../modules/formats/index.js';

export function kindOption(): Option {
  return new Option('--kind <kind>', 'what is to be promoted').choices(KINDS).default('phenotypes');
}
