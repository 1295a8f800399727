import { Body, Controller, Delete, Get, Param, Post } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { Allow, CURATING_ROLES } from '../../web/index.js';
import { CategoryBody } from './categories.dto.js';
import { CategoriesService, type FamilyCategories } from './categories.service.js';

@ApiTags('Catalog')
@Controller('api/v1/categories')
@Allow('signed-in')
export class CategoriesApiController {
  constructor(private readonly categories: CategoriesService) {}

  @Get()
  @ApiOperation({ summary: 'List the description categories of each family of species' })
  async list(): Promise<{ families: FamilyCategories[] }> {
    return { families: await this.categories.list() };
  }

  @Post(':family')
  @Allow(CURATING_ROLES)
  @ApiOperation({ summary: "Add a category to a family's list (curators)" })
  add(@Param('family') family: string, @Body() { name }: CategoryBody): Promise<FamilyCategories> {
    return this.categories.add(family, name);
  }

  @Delete(':family/:name')
  @Allow(CURATING_ROLES)
  @ApiOperation({ summary: "Take a category off a family's list (curators)" })
  remove(@Param('family') family: string, @Param('name') name: string): Promise<FamilyCategories> {
    return this.categories.remove(family, name);
  }
}
