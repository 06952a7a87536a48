// Generators of query strings, for the property tests on cache keys.
import fc from 'fast-check'

const name = fc.tuple(
  fc.constantFrom('a', 'b', 'A', 'a_b', 'a.b', 'a b', ' a', 'é', '0', 'a;b', 'a]'),
  fc.constantFrom('', '', '', '[]', '[]', '[0]', '[1]', '[01]', '[k]', '[k.x]', '[k][]', '[][k]'),
).map(parts => parts.join(''))
const value = fc.string({ unit: fc.constantFrom('1', '2', 'x', 'X', ',', ' ', '+', '%', '&', '=', ';', '#', 'é', '\0', '%41', '\''), maxLength: 3 })

export const pairs = fc.array(fc.tuple(name, value), { maxLength: 4 })
export const choices = fc.array(fc.nat(5), { minLength: 16, maxLength: 16 })

/** One of the many ways to encode these pairs, picked by `picks`. */
export function spell(list, picks) {
  let at = 0
  const encode = text => [...Buffer.from(text)].map((byte) => {
    const character = String.fromCharCode(byte)
    const hex = `%${byte.toString(16).padStart(2, '0')}`
    const raw = character === ' ' ? '+' : /[\w.,;'[\]]/.test(character) ? character : hex
    return [hex, hex.toUpperCase(), raw][Math.min(2, picks[at++ % picks.length])]
  }).join('')
  return list.map(([key, text]) => text === '' && picks[0] % 2 ? encode(key) : `${encode(key)}=${encode(text)}`).join(picks[1] ? '&' : '&&')
}
