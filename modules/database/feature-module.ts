import type { Type } from '@nestjs/common';

/** A Nest module with the entities that it keeps in each store. */
export interface FeatureModule {
  module: Type;
  workflowEntities?: Type[];
  mainEntities?: Type[];
}
