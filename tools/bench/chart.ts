import type { Bar } from "./report.ts"

// The page shows through, so each colour has to be legible on white and on near-black.
const [ink, ours, theirs] = ["#737b85", "#2f7de1", "#8c959f"]
const [width, top, step, left, longest] = [820, 56, 38, 300, 440]

const plain = (markdown: string): string =>
  markdown.replaceAll("`", "").replaceAll("&", "&amp;").replaceAll("<", "&lt;")

const text = (x: number, y: number, words: string, attributes = ""): string =>
  `<text x="${x.toFixed(0)}" y="${y}" ${attributes}>${plain(words)}</text>`

const bar = (y: number, length: number, height: number, fill: string): string =>
  `<rect x="${left}" y="${y}" width="${length.toFixed(1)}" height="${height}" rx="2" fill="${fill}"/>`

/** Every job, from our best to our worst, each beside its peer. */
export const drawChart = (bars: ReadonlyArray<Bar>, caption: string): string => {
  const unit = longest / Math.max(2, ...bars.map(({ speed }) => speed))
  const height = top + bars.length * step + 24
  const lines = bars
    .toSorted((a, b) => b.speed - a.speed)
    .flatMap(({ job, peer, speed }, n) => {
      const y = top + n * step
      return [
        text(left - 12, y + 18, job, 'text-anchor="end" font-weight="600"'),
        bar(y, speed * unit, 15, ours),
        text(left + speed * unit + 6, y + 12, `${speed.toFixed(2)}×`, `fill="${ours}" font-weight="600"`),
        bar(y + 18, unit, 9, theirs),
        text(left + unit + 6, y + 27, peer, 'font-size="12"'),
      ]
    })
  const title = "pgbarge's speed against the usual way to do each job"
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" role="img" fill="${ink}"`,
    `  font-family="-apple-system, 'Segoe UI', Helvetica, Arial, sans-serif" font-size="13">`,
    `<title>${title}</title>`,
    text(left, 20, title, 'font-size="16" font-weight="600"'),
    text(left, 40, "Blue is pgbarge, and grey is the peer, at 1×. Longer is faster."),
    ...lines,
    text(width / 2, height - 8, caption, 'text-anchor="middle" font-size="12"'),
    "</svg>\n",
  ].join("\n")
}
