export interface Result {
  name: string
  measured: number
  /** With none, the figure is only reported. */
  target?: number
  /** The target is a floor. Otherwise it is a ceiling. */
  isMinimum?: boolean
  /** The first and third quartile of the rounds. */
  spread?: [number, number]
}

export function percentile(values: number[], share: number): number {
  if (values.length === 0) throw new Error('Nothing was measured.')
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))]!
}

export const median = (values: number[]): number => percentile(values, 0.5)

export const summary = (values: number[]): Pick<Result, 'measured' | 'spread'> => ({ measured: median(values), spread: [percentile(values, 0.25), percentile(values, 0.75)] })

/** Compares each round with itself, which cancels the drift of a shared machine. */
export const ratios = (one: number[], other: number[]): number[] => one.map((value, round) => value / other[round]!)

export function isMet({ measured, target, isMinimum }: Result): boolean {
  return target === undefined || (isMinimum ? measured >= target : measured <= target)
}

const figure = (value: number): string => value.toLocaleString('en', { maximumSignificantDigits: 3 })

/** Prints a table in Markdown. */
export function printResults(results: Result[]): void {
  console.log('\n| what | measured | middle half | target |\n| --- | --- | --- | --- |')
  for (const result of results) {
    const { name, measured, spread, target, isMinimum } = result
    const bound = target === undefined ? '' : `${isMinimum ? '≥' : '≤'} ${figure(target)}${isMet(result) ? '' : ' **missed**'}`
    console.log(`| ${name} | ${figure(measured)} | ${spread?.map(figure).join(' to ') ?? ''} | ${bound} |`)
  }
  console.log()
}
