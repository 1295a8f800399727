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
  page(): object {
    return { title: 'API reference', groups: apiReference(this.docs.document) };
  }

  @Get('docs-json')
  document(): OpenAPIObject {
    return this.docs.document;
  }
}
