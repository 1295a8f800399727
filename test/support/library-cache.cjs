// Loaded into each Greenroom process that a run of the tests starts. There are hundreds, and each spends a quarter of
// its start on finding and compiling the same libraries, so the results are passed on. From version 22, Node has a
// cache of its own, which run-folder.js switches on.
const { readFileSync, renameSync, writeFileSync } = require('node:fs');
const Module = require('node:module');
const { dirname, join } = require('node:path');
const { setImmediate } = require('node:timers');
const { cachedDataVersionTag, deserialize, serialize } = require('node:v8');
const { Script } = require('node:vm');
const { isMainThread } = require('node:worker_threads');

// The tag differs with V8's flags. No library changes within a run.
const file = join(process.env.TEST_RUN_FOLDER, `libraries-${cachedDataVersionTag()}`);
const unsaved = new Map();

function read() {
  try {
    return deserialize(readFileSync(file));
  } catch {
    return { paths: new Map(), code: new Map() };
  }
}

/** Code that is saved after it has run includes the functions that it called. */
function save(cache) {
  for (const [path, script] of unsaved) cache.code.set(path, script.createCachedData());
  unsaved.clear();
  writeFileSync(`${file}-${process.pid}`, serialize(cache));
  renameSync(`${file}-${process.pid}`, file);
}

function loadThrough(cache) {
  const { _resolveFilename: resolve } = Module;
  Module._resolveFilename = function (request, parent, ...rest) {
    const key = `${parent?.path}\n${request}`;
    if (!cache.paths.has(key)) cache.paths.set(key, resolve.call(this, request, parent, ...rest));
    return cache.paths.get(key);
  };

  const { _compile: compile } = Module.prototype;
  Module.prototype._compile = function (source, path, format) {
    // Only Node's own loader can serve an ES module, or a file that imports one.
    const needsNode = format === 'module' || /^#!|\bimport\(/.test(source);
    if (needsNode || !path.includes('node_modules')) return compile.call(this, source, path, format);
    const script = new Script(Module.wrap(source), { filename: path, cachedData: cache.code.get(path) });
    if (!cache.code.has(path)) {
      if (unsaved.size === 0) setImmediate(save, cache);
      unsaved.set(path, script);
    }
    const run = script.runInThisContext();
    return run.call(this.exports, this.exports, Module.createRequire(path), this, path, dirname(path));
  };
}

if (isMainThread && !Module.enableCompileCache) loadThrough(read());
