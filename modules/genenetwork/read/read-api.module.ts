import { type MiddlewareConsumer, Module, type NestModule, RequestMethod } from '@nestjs/common';
import type { NextFunction, Request, Response } from 'express';
import { DatasetsModule } from '../../catalog/index.js';
import { ExportModule } from '../../preview/index.js';
import { DataController } from './data.controller.js';
import { DirectoryController } from './directory.controller.js';
import { Directory } from './directory.service.js';
import { GenotypeFiles } from './genotype-files.service.js';
import { READ_API } from './read-api.decorator.js';
import { SampleData } from './sample-data.service.js';
import { Traits } from './traits.service.js';
import { UncoveredController } from './uncovered.controller.js';

/** The R client leaves an empty part in the path where it is given no species. */
function mergeSlashes(request: Request, _response: Response, next: NextFunction): void {
  request.url = request.url.replace(/^[^?]*/, (path) => path.replace(/(?<!^https?:)\/{2,}/g, '/'));
  next();
}

@Module({
  imports: [DatasetsModule, ExportModule],
  // The last one takes whatever the others do not.
  controllers: [DirectoryController, DataController, UncoveredController],
  providers: [Directory, GenotypeFiles, SampleData, Traits],
})
export class ReadApiModule implements NestModule {
  configure(consumer: MiddlewareConsumer): void {
    consumer.apply(mergeSlashes).forRoutes({ path: `${READ_API}/*rest`, method: RequestMethod.GET });
  }
}
