// Text from the site reaches the generated file only through these functions.

export function literal(value: string | number | boolean | null): string {
  return JSON.stringify(value).replace(/[\u2028\u2029]/g, character => `\\u${character.charCodeAt(0).toString(16)}`)
}

function comment(text: string): string {
  // An @ could start a directive to the compiler.
  return `/** ${text.replace(/[\s\p{C}]+/gu, ' ').trim().replaceAll('*/', '*\\/').replaceAll('@', '\\@')} */`
}

export interface Member {
  name: string
  type: string
  isOptional?: boolean
  description?: string
}

export function block(lines: string[]): string {
  return `{\n${lines.join('\n').replace(/^/gm, '  ')}\n}`
}

export function objectType(members: Member[]): string {
  if (members.length === 0) return 'object'
  return block(members.flatMap(({ name, type, isOptional, description }) => [
    ...description ? [comment(description)] : [],
    `${/^[a-z_]\w*$/i.test(name) ? name : literal(name)}${isOptional ? '?' : ''}: ${type}`,
  ]))
}

export function union(types: string[]): string {
  return types.length === 0 || types.includes('unknown') ? 'unknown' : [...new Set(types)].join(' | ')
}

export function listOf(type: string): string {
  return /^\w+$/.test(type) ? `${type}[]` : `(${type})[]`
}

/** The file's named types. Each gets a free name, and asking for one again gives the same name. */
export class Declarations {
  readonly lines: string[] = []
  readonly #names = new Map<string, string>()
  readonly #taken: Set<string>

  constructor(reserved: string[]) {
    this.#taken = new Set(reserved)
  }

  add(wish: string, type: string, { isExported = false } = {}): string {
    const stem = (wish.match(/[a-z\d]+/gi) ?? []).map(word => word[0]!.toUpperCase() + word.slice(1)).join('').replace(/^(?![A-Z])/, 'Item')
    // Two post types with the same fields still get a name each.
    const key = isExported ? `${stem} ${type}` : type
    let name = this.#names.get(key)
    if (name) return name

    name = stem
    for (let count = 2; this.#taken.has(name); count++) name = `${stem}${count}`
    this.#taken.add(name)
    this.#names.set(key, name)
    this.lines.push(`${isExported ? 'export ' : ''}type ${name} = ${type}`)
    return name
  }
}
