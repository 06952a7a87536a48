const LAYOUT = { width: 720, top: 44, row: 28, label: 170, bar: 470 }

/** A bar chart in SVG, on a linear scale. Platen's bars stand out. */
export function drawChart(title: string, bars: [name: string, value: number][]): string {
  const { width, top, row, label, bar } = LAYOUT
  const most = Math.max(...bars.map(([, value]) => value))
  const rows = bars.map(([name, value], at) => {
    const [y, length] = [top + at * row, Math.max(1, Math.round(value / most * bar))]
    return `<text x="${label - 10}" y="${y + 15}" text-anchor="end">${name}</text>`
      + `<rect x="${label}" y="${y}" width="${length}" height="20" fill="${name.startsWith('Platen') ? '#0b6e75' : '#aab2b8'}"/>`
      + `<text x="${label + length + 8}" y="${y + 15}">${value.toLocaleString('en', { maximumSignificantDigits: 3 })}</text>`
  })
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${top + bars.length * row + 10}" width="${width}" font-family="sans-serif" font-size="14" fill="#1c2226" role="img">
<title>${title}</title>
<rect width="100%" height="100%" fill="#fff"/>
<text x="${label}" y="26" font-weight="bold">${title}</text>
${rows.join('\n')}
</svg>
`
}
