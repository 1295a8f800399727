import { type DynamicModule, Module } from '@nestjs/common';
import { DatabaseModule, type FeatureModule } from '../modules/database/index.js';
import type { Settings } from '../modules/settings/index.js';
import { loggingModule } from '../modules/web/index.js';

@Module({})
export class AppModule {
  static forRoot(settings: Settings, features: readonly FeatureModule[]): DynamicModule {
    return {
      module: AppModule,
      imports: [
        loggingModule(settings),
        DatabaseModule.forRoot(settings, {
          workflow: features.flatMap((feature) => feature.workflowEntities ?? []),
          main: features.flatMap((feature) => feature.mainEntities ?? []),
        }),
        ...features.map((feature) => feature.module),
      ],
    };
  }
}
