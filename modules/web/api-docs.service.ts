import { type INestApplication, Injectable } from '@nestjs/common';
import type { OpenAPIObject } from '@nestjs/swagger';
import { apiDocument } from './api-document.js';

/** The OpenAPI document. It is made when first asked for, which keeps it out of the time to start. */
@Injectable()
export class ApiDocsService {
  private app?: INestApplication;
  private made?: Promise<OpenAPIObject>;

  describe(app: INestApplication): void {
    this.app = app;
  }

  document(): Promise<OpenAPIObject> {
    if (!this.app) throw new Error('Only a server has an API to describe.');
    return (this.made ??= apiDocument(this.app));
  }
}
