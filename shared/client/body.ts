import { WpError } from './error'
import { flatten } from './query'

export type FileContent = Blob | ArrayBuffer | Uint8Array

export interface Upload {
  blob: Blob
  name: string
}

export function toUpload(content: FileContent, name = (content as File).name): Upload {
  if (typeof content === 'string' || !name) {
    throw new WpError('platen_bad_file', 'An upload is a File, or a Blob or bytes with a name, such as .file(bytes, \'photo.jpg\').')
  }
  return { blob: content instanceof Blob ? content : new Blob([content as ArrayBuffer]), name }
}

export function encodeBody(data: object, upload?: Upload): RequestInit {
  if (!upload) return { body: JSON.stringify(data), headers: { 'content-type': 'application/json' } }
  const body = new FormData()
  for (const [name, value] of Object.entries(data).flatMap(field => flatten(...field))) body.append(name, value)
  body.append('file', upload.blob, upload.name)
  return { body }
}
