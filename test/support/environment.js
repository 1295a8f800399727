import { runInContext } from 'node:vm';
import { TestEnvironment } from 'jest-environment-node';

const BUILT_INS =
  `Array ArrayBuffer Boolean Error Float64Array Int8Array Int32Array JSON Map Math Number Object
  Promise Reflect RegExp Set String Symbol Uint8Array Uint32Array WeakMap`.split(/\s+/);

/**
 * Jest's sandbox looks every global up through a proxy, which slows a loop over a million cells many times over.
 * Declaring the same objects in the sandbox's own scope avoids the look-up.
 */
export default class Environment extends TestEnvironment {
  async setup() {
    await super.setup();
    runInContext(`const { ${BUILT_INS.join(', ')} } = globalThis;`, this.getVmContext());
  }
}
