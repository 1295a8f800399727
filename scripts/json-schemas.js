import ts from 'typescript';

const { TypeFlags, SymbolFlags } = ts;
const NO_VALUE = TypeFlags.Undefined | TypeFlags.Void | TypeFlags.Never;
const TIME = /^at$|At$/;

/** Joins the choices that are plain values of one type, so that `'a' | 'b' | null` is one list and null. */
function anyOf(choices) {
  const merged = new Map();
  for (const choice of choices) {
    const key = choice.enum ? choice.type : JSON.stringify(choice);
    const earlier = merged.get(key);
    merged.set(key, earlier?.enum ? { ...choice, enum: [...earlier.enum, ...choice.enum].sort() } : choice);
  }
  if (merged.get('boolean')?.enum.length === 2) merged.set('boolean', { type: 'boolean' });
  // The compiler orders a union by when it first met each member, which any edit may change.
  const rank = (choice) => (choice.type === 'null' ? '~' : JSON.stringify(choice));
  const sorted = [...merged.values()].sort((a, b) => (rank(a) < rank(b) ? -1 : 1));
  if (sorted.length === 1) return sorted[0];
  const arePlain = sorted.every((choice) => Object.keys(choice).join() === 'type');
  return arePlain ? { type: sorted.map(({ type }) => type) } : { anyOf: sorted };
}

/** JSON Schemas of what `JSON.stringify` makes of types, as the compiler has resolved them. */
export class JsonSchemas {
  /** The schemas of the types that have a name. */
  named = {};
  #names = new Map();

  constructor(checker) {
    this.checker = checker;
  }

  /** `place` says where the type is, if it has to be refused. */
  of(type, place) {
    const { checker } = this;
    if (type.flags & TypeFlags.Any) throw new Error(`${place} is of type any. Give it a type.`);
    if (type.flags & TypeFlags.Unknown) return {};
    if (type.flags & TypeFlags.NonPrimitive) return { type: 'object' };
    if (type.flags & TypeFlags.Null) return { type: 'null' };
    if (type.isLiteral()) return { type: typeof type.value, enum: [type.value] };
    if (type.flags & TypeFlags.BooleanLiteral)
      return { type: 'boolean', enum: [checker.typeToString(type) === 'true'] };
    if (type.flags & TypeFlags.StringLike) return { type: 'string' };
    if (type.flags & TypeFlags.Number) return { type: 'number' };
    if (type.isUnion())
      return anyOf(type.types.filter(({ flags }) => !(flags & NO_VALUE)).map((each) => this.of(each, place)));
    if (checker.isArrayType(type) || checker.isTupleType(type)) {
      const items = this.of(checker.getIndexTypeOfType(type, ts.IndexKind.Number), `${place}[]`);
      return { type: 'array', items };
    }
    if (!(type.flags & (TypeFlags.Object | TypeFlags.Intersection)) || type.getCallSignatures().length > 0)
      throw new Error(`${place} is ${checker.typeToString(type)}, which JSON cannot hold.`);
    return this.#reference(type, place) ?? this.#object(type, place);
  }

  #reference(type, place) {
    const symbol = type.aliasSymbol ?? type.symbol;
    const isGeneric = type.aliasTypeArguments?.length > 0 || type.typeArguments?.length > 0;
    if (!symbol || symbol.name.startsWith('__') || isGeneric) return undefined;
    if (!this.#names.has(type)) {
      const namesakes = [...this.#names.keys()].filter(
        (each) => (each.aliasSymbol ?? each.symbol).name === symbol.name,
      );
      const name = symbol.name + (namesakes.length > 0 ? namesakes.length + 1 : '');
      this.#names.set(type, name);
      this.named[name] = this.#object(type, place);
    }
    return { $ref: `#/components/schemas/${this.#names.get(type)}` };
  }

  #object(type, place) {
    const schema = { type: 'object' };
    for (const field of this.checker.getPropertiesOfType(type)) {
      const fieldType = this.checker.getTypeOfSymbol(field);
      if (fieldType.flags & NO_VALUE) continue;
      (schema.properties ??= {})[field.name] = this.#field(field, fieldType, `${place}.${field.name}`);
      const mayLack = fieldType.isUnion() && fieldType.types.some(({ flags }) => flags & NO_VALUE);
      if (!mayLack && !(field.flags & SymbolFlags.Optional)) (schema.required ??= []).push(field.name);
    }
    schema.required?.sort();
    const rest = type.getStringIndexType() ?? type.getNumberIndexType();
    return rest ? { ...schema, additionalProperties: this.of(rest, `${place}.*`) } : schema;
  }

  #field(field, type, place) {
    const schema = this.of(type, place);
    if (TIME.test(field.name)) {
      if (![schema.type].flat().includes('string'))
        throw new Error(`${place} is named as a time, so it must be ISO 8601 text.`);
      schema.format = 'date-time';
    }
    const comment = ts.displayPartsToString(field.getDocumentationComment(this.checker));
    return comment ? { ...schema, description: comment.replace(/\s+/g, ' ') } : schema;
  }
}
