import type { FeatureModule } from '../../database/index.js';
import { GridModule } from './grid.module.js';

export { Pace } from './pace.js';

export const gridFeature: FeatureModule = { module: GridModule };
