import type { Schema } from './schema'
import { listOf, literal, objectType, union } from './source'
import type { Member } from './source'

/** Whether WordPress sends a value or is sent it. It accepts more forms than it gives. */
export type Direction = 'read' | 'sent'

const SCALARS = new Map([['string', 'string'], ['integer', 'number'], ['number', 'number'], ['boolean', 'boolean'], ['bool', 'boolean'], ['null', 'null']])

function isScalar(value: unknown): value is string | number | boolean | null {
  return value === null || typeof value !== 'object'
}

export function membersOf({ properties = {}, required }: Schema, direction: Direction): Member[] {
  return Object.entries(properties).map(([name, field]) => {
    const isRequired = direction === 'read'
      ? field.context?.includes('view') ?? true
      : field.required === true || (Array.isArray(required) && required.includes(name))
    return { name, type: typeOf(field, direction), isOptional: !isRequired, description: field.description }
  })
}

function objectOf(schema: Schema, direction: Direction): string {
  const members = membersOf(schema, direction)
  const others = schema.additionalProperties
  if (members.length === 0) return `Record<string, ${typeof others === 'object' ? typeOf(others, direction) : 'unknown'}>`
  // A title or content may be sent as its raw text, though its schema does not say so.
  return direction === 'sent' && schema.properties?.raw ? `string | ${objectType(members)}` : objectType(members)
}

export function typeOf(schema: Schema, direction: Direction): string {
  const choices = schema.oneOf ?? schema.anyOf
  if (choices) return union(choices.map(choice => typeOf({ type: schema.type, ...choice }, direction)))

  const types = [schema.type ?? (schema.properties ? 'object' : [])].flat()
  if (schema.enum?.length && schema.enum.every(isScalar) && !types.includes('array')) {
    return union([...schema.enum.map(literal), ...types.includes('null') ? ['null'] : []])
  }
  return union(types.map((type) => {
    if (type === 'object') return objectOf(schema, direction)
    if (type === 'string' && direction === 'sent' && schema.format === 'date-time') return 'string | Date'
    if (type !== 'array') return SCALARS.get(type) ?? 'unknown'
    const item = typeOf(schema.items ?? {}, direction)
    // WordPress takes one value for a list of one.
    return direction === 'read' ? listOf(item) : union([...item === 'unknown' ? ['string', 'number'] : [item], `readonly ${listOf(item)}`])
  }))
}
