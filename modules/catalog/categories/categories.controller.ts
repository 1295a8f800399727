import { Body, Controller, Get, Post, Query, Render, Res } from '@nestjs/common';
import type { Response } from 'express';
import { quoted } from '../../words/index.js';
import {
  type Actor,
  Allow,
  curates,
  CURATING_ROLES,
  CurrentActor,
  flash,
  submitForm,
} from '../../web/index.js';
import { CategoryForm } from './categories.dto.js';
import { CategoriesService } from './categories.service.js';

const VIEW = 'catalog/categories';

function pathOf(family: string): string {
  return `/categories?family=${encodeURIComponent(family)}`;
}

@Controller('categories')
@Allow('signed-in')
export class CategoriesController {
  constructor(private readonly categories: CategoriesService) {}

  @Get()
  @Render(VIEW)
  async page(@CurrentActor() actor: Actor, @Query('family') chosen: unknown): Promise<object> {
    const families = await this.categories.list();
    const shown = families.find(({ family }) => family === chosen) ?? families[0];
    return { title: 'Description categories', families, shown, mayEdit: curates(actor) };
  }

  @Post()
  @Allow(CURATING_ROLES)
  add(@CurrentActor() actor: Actor, @Body() form: CategoryForm, @Res() response: Response): Promise<void> {
    const action = async (): Promise<void> => {
      const { family } = await this.categories.add(form.family, form.name);
      flash(response, `${quoted(form.name.trim())} was added.`);
      response.redirect(303, pathOf(family));
    };
    return submitForm(response, action, VIEW, async () => ({
      ...(await this.page(actor, form.family)),
      form,
    }));
  }

  @Post('remove')
  @Allow(CURATING_ROLES)
  async remove(@Body() form: CategoryForm, @Res() response: Response): Promise<void> {
    const { family } = await this.categories.remove(form.family, form.name);
    flash(response, `${quoted(form.name)} was taken off the list.`);
    response.redirect(303, pathOf(family));
  }
}
