import { type INestApplication, Injectable } from '@nestjs/common';
import { DocumentBuilder, type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';

const DESCRIPTION =
  'Send an API token as `Authorization: Bearer TOKEN`. Errors are `application/problem+json`. ' +
  'A write that starts work answers 202 with `job: { id }`.';

function createDocument(app: INestApplication): OpenAPIObject {
  const head = new DocumentBuilder()
    .setTitle('Greenroom API')
    .setDescription(DESCRIPTION)
    .setVersion('1')
    .addBearerAuth({ type: 'http', scheme: 'bearer', bearerFormat: 'opaque' })
    .addSecurityRequirements('bearer')
    .build();
  const document = SwaggerModule.createDocument(app, head);
  const paths = Object.entries(document.paths).filter(([path]) => /^\/api\/(?!docs)/.test(path));
  return { ...document, paths: Object.fromEntries(paths) };
}

/** The OpenAPI document. It is made when first asked for, which keeps it out of the time to start. */
@Injectable()
export class ApiDocsService {
  private app?: INestApplication;
  private made?: OpenAPIObject;

  describe(app: INestApplication): void {
    this.app = app;
  }

  get document(): OpenAPIObject {
    if (!this.app) throw new Error('Only a server has an API to describe.');
    return (this.made ??= createDocument(this.app));
  }
}
