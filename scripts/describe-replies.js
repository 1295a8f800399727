// Writes the schema of each API method's return type to modules/web/replies.json, which the OpenAPI document takes in.
// The file is committed, so that neither a build nor a start needs the work. With --print it goes to standard output.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { JsonSchemas } from './json-schemas.js';

const root = join(import.meta.dirname, '..');
const target = join(root, 'modules/web/replies.json');

function controllerSources() {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const paths = fileNames.filter((path) => path.endsWith('.controller.ts')).sort();
  const program = ts.createProgram(paths, options);
  return { checker: program.getTypeChecker(), sources: paths.map((path) => program.getSourceFile(path)) };
}

function isOperation(member) {
  const decorators = ts.isMethodDeclaration(member) ? ts.getDecorators(member) : undefined;
  return decorators?.some(({ expression }) => expression.expression?.text === 'ApiOperation');
}

const { checker, sources } = controllerSources();
const schemas = new JsonSchemas(checker);
const operations = {};
for (const controller of sources.flatMap(({ statements }) => statements.filter(ts.isClassDeclaration))) {
  for (const method of controller.members.filter(isOperation)) {
    const operationId = `${controller.name.text}_${method.name.text}`;
    const reply = checker.getAwaitedType(checker.getSignatureFromDeclaration(method).getReturnType());
    if (!(reply.flags & ts.TypeFlags.Void)) operations[operationId] = schemas.of(reply, operationId);
  }
}

const json = JSON.stringify({ operations, schemas: schemas.named });
if (process.argv.includes('--print')) console.log(json);
else {
  const { format, resolveConfig } = await import('prettier');
  writeFileSync(target, await format(json, { ...(await resolveConfig(target)), filepath: target }));
}
