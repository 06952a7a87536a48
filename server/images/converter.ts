import type { Format } from './address'

export interface Conversion {
  file: Buffer
  /** The file's media type. */
  type: string
  /** Where the front end serves this version of the file, for a converter that fetches it. */
  path: string
  width: number
  format: Format
}

/** Makes a copy, or nothing of a file that is broken or too large. Throws when another try may succeed. */
export type Convert = (conversion: Conversion) => Promise<Buffer | undefined>
