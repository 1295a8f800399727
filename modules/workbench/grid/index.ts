import type { FeatureModule } from '../../database/index.js';
import { GridModule } from './grid.module.js';

export const gridFeature: FeatureModule = { module: GridModule };
