// Hand-written because core depends on Effect alone.
const editDistance = (a: string, b: string): number => {
  let above = Array.from({ length: b.length + 1 }, (_, index) => index)
  for (let i = 1; i <= a.length; i++) {
    const row = [i]
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(above[j]! + 1, row[j - 1]! + 1, above[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1))
    }
    above = row
  }
  return above[b.length]!
}

const fold = (name: string): string =>
  name
    .slice(0, 200)
    .toLowerCase()
    .replace(/[\s_-]/g, "")

/** The candidate most like `name`, unless it has next to nothing in common with it. */
export const nearest = (name: string, candidates: Iterable<string>): string | undefined => {
  const wanted = fold(name)
  let best: { candidate: string; distance: number } | undefined
  for (const candidate of candidates) {
    const folded = fold(candidate)
    const distance = editDistance(wanted, folded)
    const isNear = distance <= Math.max(wanted.length, folded.length) * 0.67
    if (isNear && distance < (best?.distance ?? Number.POSITIVE_INFINITY)) best = { candidate, distance }
  }
  return best?.candidate
}

export const didYouMean = (name: string, candidates: Iterable<string>): string => {
  const candidate = nearest(name, candidates)
  return candidate === undefined ? "" : ` Did you mean "${candidate}"?`
}
