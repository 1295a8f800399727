import { Module } from '@nestjs/common';
import type { FeatureModule } from '../../database/index.js';

@Module({})
export class CategoriesModule {}

export const categoriesFeature: FeatureModule = { module: CategoriesModule };
