import sharp from 'sharp'

const WINDOW = 8
const STEP = 4

/** The measure's usual constants, for values up to 255. */
const [C1, C2] = [(0.01 * 255) ** 2, (0.03 * 255) ** 2]

/** The mean structural similarity of two pictures' brightness, over windows of 8 × 8 pixels. It is 1 where they are the same. */
export async function ssim(one: Buffer, other: Buffer): Promise<number> {
  const grey = (image: Buffer): Promise<{ data: Buffer, info: { width: number, height: number } }> =>
    sharp(image).removeAlpha().greyscale().raw().toBuffer({ resolveWithObject: true })
  const [{ data: a, info: { width, height } }, { data: b, info }] = await Promise.all([grey(one), grey(other)])
  if (info.width !== width || info.height !== height) throw new Error(`One picture is ${width} × ${height}, and the other ${info.width} × ${info.height}.`)

  function similarityAt(corner: number): number {
    let [sumA, sumB, squares, products] = [0, 0, 0, 0]
    for (let pixel = 0; pixel < WINDOW ** 2; pixel++) {
      const at = corner + Math.floor(pixel / WINDOW) * width + pixel % WINDOW
      sumA += a[at]!
      sumB += b[at]!
      squares += a[at]! ** 2 + b[at]! ** 2
      products += a[at]! * b[at]!
    }
    const [meanA, meanB] = [sumA / WINDOW ** 2, sumB / WINDOW ** 2]
    const variances = squares / WINDOW ** 2 - meanA ** 2 - meanB ** 2
    const covariance = products / WINDOW ** 2 - meanA * meanB
    return (2 * meanA * meanB + C1) * (2 * covariance + C2) / ((meanA ** 2 + meanB ** 2 + C1) * (variances + C2))
  }

  let [sum, count] = [0, 0]
  for (let y = 0; y + WINDOW <= height; y += STEP) {
    for (let x = 0; x + WINDOW <= width; x += STEP, count++) sum += similarityAt(y * width + x)
  }
  return sum / count
}
