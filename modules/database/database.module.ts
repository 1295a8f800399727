import { type DynamicModule, Module } from '@nestjs/common';
import { Settings } from '../settings/index.js';
import { type Entities, openSources } from './open-sources.js';
import { MainStore, WorkflowStore } from './store.js';

@Module({})
export class DatabaseModule {
  /** Provides the settings and both stores to every module. */
  static forRoot(settings: Settings, entities: { workflow: Entities; main: Entities }): DynamicModule {
    return {
      module: DatabaseModule,
      global: true,
      providers: [
        { provide: Settings, useValue: settings },
        {
          provide: WorkflowStore,
          useFactory: async () =>
            new WorkflowStore(await openSources(settings, 'workflow', entities.workflow)),
        },
        {
          provide: MainStore,
          useFactory: async () => new MainStore(await openSources(settings, 'main', entities.main)),
        },
      ],
      exports: [Settings, WorkflowStore, MainStore],
    };
  }
}
