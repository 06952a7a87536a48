/** The best format that images are converted to, or false where WordPress serves them. */
export type ImagesSetting = 'avif' | 'webp' | false

const VALUES = new Map<string, ImagesSetting>([['true', 'avif'], ['1', 'avif'], ['webp', 'webp'], ['false', false], ['0', false]])

export const parseImages = (text: string): ImagesSetting | undefined => VALUES.get(text.trim().toLowerCase())
