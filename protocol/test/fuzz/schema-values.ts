// Values that follow a JSON Schema, so that the fuzzer knows every message without being told of it.

export function valueOf(random, schema) {
  const choices = schema.oneOf ?? schema.anyOf
  if (choices) return valueOf(random, random.pick(choices))
  if ('const' in schema) return schema.const
  if (schema.enum) return random.pick(schema.enum)
  const inner = (part) => valueOf(random, part)
  switch (schema.type) {
    case 'object':
      return Object.fromEntries(
        Object.entries(schema.properties ?? {}).map(([key, part]) => [key, inner(part)]),
      )
    case 'array':
      return (
        schema.prefixItems?.map(inner) ??
        random.list(schema.minItems ?? 0, (schema.minItems ?? 0) + 3, () => inner(schema.items))
      )
    case 'integer':
    case 'number':
      return random.oneIn(8) && 'maximum' in schema
        ? schema.maximum
        : Math.max(schema.minimum ?? 0, 0) + random.below(30)
    case 'string':
      return schema.pattern
        ? Buffer.from(random.bytes(32, 32)).toString('hex')
        : 'é'.repeat(1 + random.below(9))
    case 'boolean':
      return random.oneIn(2)
    case 'null':
      return null
    default:
      // JSON Schema has no word for bytes.
      return random.bytes(0, 40)
  }
}
