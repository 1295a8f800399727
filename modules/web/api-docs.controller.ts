import { Controller, Get, Render } from '@nestjs/common';
import type { OpenAPIObject } from '@nestjs/swagger';
import { Allow } from './access.decorator.js';
import { ApiDocsService } from './api-docs.service.js';
import { apiReference } from './api-reference.js';

@Controller('api')
@Allow('anyone')
export class ApiDocsController {
  constructor(private readonly docs: ApiDocsService) {}

  @Get('docs')
  @Render('api/reference')
  async page(): Promise<object> {
    return { title: 'API reference', groups: apiReference(await this.docs.document()) };
  }

  @Get('docs-json')
  document(): Promise<OpenAPIObject> {
    return this.docs.document();
  }
}
