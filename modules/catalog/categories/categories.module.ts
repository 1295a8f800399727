import { Module } from '@nestjs/common';
import type { FeatureModule } from '../../database/index.js';
import { CategoriesApiController } from './categories-api.controller.js';
import { CategoriesController } from './categories.controller.js';
import { CategoriesService } from './categories.service.js';

@Module({ controllers: [CategoriesApiController, CategoriesController], providers: [CategoriesService] })
class CategoriesModule {}

export const categoriesFeature: FeatureModule = { module: CategoriesModule };
