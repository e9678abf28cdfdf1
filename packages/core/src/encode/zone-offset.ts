const dayMs = 86_400_000

/** How many milliseconds a zone's clocks are ahead of UTC at an instant. */
export type ZoneOffset = (time: number) => number

const parseOffset = (text: string): number | undefined => {
  const [, sign, hours, minutes = 0, seconds = 0] = /^([+-])([01]\d)(?::?([0-5]\d))?(?::(\d\d))?$/.exec(text) ?? []
  return sign ? (sign === "-" ? -1000 : 1000) * (+hours! * 3600 + +minutes * 60 + +seconds) : undefined
}

/** For an IANA name, an offset such as "+05:30", or "local". Throws a `RangeError` for anything else. */
export const zoneOffset = (zone: string): ZoneOffset => {
  const fixed = parseOffset(zone)
  if (fixed !== undefined) return () => fixed
  const format = new Intl.DateTimeFormat("en", {
    timeZoneName: "longOffset",
    ...(zone !== "local" && { timeZone: zone }),
  })
  const exact: ZoneOffset = (time) => parseOffset(format.format(time).split("GMT")[1]!) ?? 0
  // Intl is slow, so it is asked once a day, and for each instant only on a day when the clocks changed.
  const byDay = new Map<number, number>()
  const atMidnight = (day: number): number => {
    if (byDay.size > 100_000) byDay.clear()
    if (!byDay.has(day)) byDay.set(day, exact(Math.min(day * dayMs, 8.64e15)))
    return byDay.get(day)!
  }
  return (time) => {
    const day = Math.floor(time / dayMs)
    const offset = atMidnight(day)
    return offset === atMidnight(day + 1) ? offset : exact(time)
  }
}

export const isZone = (zone: unknown): boolean => {
  try {
    return typeof zone === "string" && zoneOffset(zone) !== undefined
  } catch {
    return false
  }
}
