// Paints the demo's pictures, so that the repository holds no photographs.
import { encode } from 'jpeg-js'

type Colour = [number, number, number]

const LIGHTS = {
  dawn: { sky: 0x6F8FAF, glow: 0xFBD3A5, sun: 0xFFF4DC, land: 0x33384D, words: 'at sunrise' },
  noon: { sky: 0x5D9FC4, glow: 0xE4EFE6, sun: 0xFFFDF0, land: 0x2F4F44, words: 'under a clear sky' },
  mist: { sky: 0xA7B5B3, glow: 0xEDE8D9, sun: 0xFAF7EC, land: 0x4A5A56, words: 'in thin mist' },
  dusk: { sky: 0x53466E, glow: 0xF29C63, sun: 0xFFDFA6, land: 0x2B2030, words: 'at sunset' },
  night: { sky: 0x101B33, glow: 0x41608A, sun: 0xE9EEF2, land: 0x080D18, words: 'by moonlight' },
}

export type Light = keyof typeof LIGHTS

const WIDTH = 1600
const HEIGHT = 900

const rgb = (hex: number): Colour => [hex >> 16, (hex >> 8) & 255, hex & 255]
const clamp = (value: number): number => Math.max(0, Math.min(1, value))

function blend(colour: Colour, towards: Colour, amount: number): void {
  if (amount <= 0) return
  for (const channel of [0, 1, 2] as const) colour[channel] += (towards[channel] - colour[channel]) * Math.min(1, amount)
}

/** An estuary with hills, water, a boat and mud banks. One seed always gives one picture. */
export function paintEstuary(light: Light, seed: number): { jpeg: Buffer, alt: string } {
  let state = seed * 7919 + 104_729
  const random = (): number => (state = state * 48_271 % 2_147_483_647) / 2_147_483_647
  const [sky, glow, sun, land] = (['sky', 'glow', 'sun', 'land'] as const).map(name => rgb(LIGHTS[light][name])) as [Colour, Colour, Colour, Colour]
  const skyline = (height: number): number[] => {
    const waves = [1, 2.3, 5.1, 11].map(beat => ({ beat: beat * (0.7 + random() * 0.6), phase: random() * 7 }))
    return Array.from({ length: WIDTH }, (_, x) => height * waves.reduce((sum, { beat, phase }) => sum + Math.sin(x / 330 * beat + phase) / beat ** 1.3, 0))
  }

  const horizon = 470 + random() * 90
  const isLow = light === 'dawn' || light === 'dusk'
  const orb = { x: 380 + random() * 840, y: horizon - (isLow ? 130 : 250 + random() * 80), radius: isLow ? 68 : 44 }
  const hills = [0.2, 0.42].map((shade, at) => ({ shade, line: skyline(34 - at * 14).map(y => horizon - 52 + at * 36 + y) }))
  const banks = [0.62, 0.9].map((shade, at) => {
    const slope = (random() - 0.5) * 0.25
    return { shade, line: skyline(18).map((y, x) => 780 + at * 75 + y + (x - WIDTH / 2) * slope) }
  })
  const boat = { x: orb.x + (orb.x > WIDTH / 2 ? -1 : 1) * (260 + random() * 200), y: horizon + 70 + random() * 50, size: 90 + random() * 70 }

  /** How much of the boat covers a point that is `up` pixels above its waterline. */
  function boatAt(x: number, up: number): number {
    const across = (x - boat.x) / boat.size
    const height = up / boat.size
    const hull = Math.min(0.1 - height, 0.36 + height * 0.7 - Math.abs(across))
    const mainsail = Math.min(height - 0.14, across + 0.06, 0.34 - across - (height - 0.14) * 0.42)
    const jib = Math.min(height - 0.14, -0.09 - across, across + 0.4 - (height - 0.14) * 0.4)
    return clamp(Math.max(hull, mainsail, jib) * boat.size + 0.5)
  }

  const data = Buffer.alloc(WIDTH * HEIGHT * 4)
  for (let y = 0; y < HEIGHT; y++) {
    const depth = Math.max(0, y - horizon)
    const ripple = (Math.sin(depth ** 0.7 * 2.2) + Math.sin(depth ** 0.7 * 0.9 + seed)) * Math.min(depth * 0.12, 16)
    // The water shows the sky upside down, shaken by the ripples.
    const skyY = depth ? horizon - depth * 1.25 : y
    for (let x = 0; x < WIDTH; x++) {
      const skyX = Math.max(0, Math.min(WIDTH - 1, Math.round(x + ripple)))
      const colour: Colour = [...sky]
      blend(colour, glow, clamp(skyY / horizon) ** 1.6)
      const distance = Math.sqrt((skyX - orb.x) ** 2 + (skyY - orb.y) ** 2)
      blend(colour, sun, Math.max(clamp(orb.radius - distance), 0.45 * Math.exp(-distance / 170)) * (depth ? 0.7 : 1))
      for (const { shade, line } of hills) blend(colour, land, clamp(skyY - line[skyX]!) * shade * (depth ? 0.55 : 1))
      if (depth) blend(colour, sky, 0.22)
      if (Math.abs(x - boat.x) < boat.size) blend(colour, land, y <= boat.y ? boatAt(x, boat.y - y) * 0.92 : boatAt(x + ripple * 0.3, (y - boat.y) * 1.4) * 0.28)
      for (const { shade, line } of banks) blend(colour, land, clamp(y - line[x]!) * shade)
      data.set(colour, (y * WIDTH + x) * 4)
    }
  }
  return { jpeg: encode({ data, width: WIDTH, height: HEIGHT }, 88).data, alt: `A sailing boat on an estuary ${LIGHTS[light].words}` }
}
