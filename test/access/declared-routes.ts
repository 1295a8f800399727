import { RequestMethod } from '@nestjs/common';
import { METHOD_METADATA, MODULE_METADATA, PATH_METADATA } from '@nestjs/common/constants.js';
import { MetadataScanner } from '@nestjs/core';
import { FEATURES } from '../../src/features.js';

function metadata(key: string, target: object): any[] {
  return [Reflect.getMetadata(key, target) ?? []].flat();
}

function routesOf(controller: any) {
  return new MetadataScanner().getAllMethodNames(controller.prototype).flatMap((name) => {
    const handler = controller.prototype[name];
    const method = RequestMethod[Reflect.getMetadata(METHOD_METADATA, handler) as number];
    return metadata(PATH_METADATA, controller).flatMap((prefix) =>
      metadata(PATH_METADATA, handler).map(
        (path) => `${method} /${`${prefix}/${path}`.split('/').filter(Boolean).join('/')}`,
      ),
    );
  });
}

/** Every route of every controller that the server loads. */
export function declaredRoutes() {
  const modules = new Set<any>(FEATURES.map((feature) => feature.module));
  const controllers = new Set();
  for (const each of modules) {
    const dynamic = 'module' in each;
    const imports = dynamic
      ? [each.module, ...(each.imports ?? [])]
      : metadata(MODULE_METADATA.IMPORTS, each);
    for (const imported of imports) modules.add(imported);
    const own = dynamic ? (each.controllers ?? []) : metadata(MODULE_METADATA.CONTROLLERS, each);
    for (const controller of own) controllers.add(controller);
  }
  return [...controllers].flatMap(routesOf);
}
