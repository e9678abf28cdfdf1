import { afterEach, expect, test, vi } from "vitest"

afterEach(() => {
  vi.useRealTimers()
  vi.restoreAllMocks()
  vi.unstubAllEnvs()
})

/** What standard error gets in the first ten seconds of a load of 1,000 rows a second, which is then a quarter done. */
const watch = async (columns: number | undefined, noColor = "", retrying?: string) => {
  vi.resetModules()
  vi.stubEnv("TERM", "xterm")
  vi.stubEnv("NO_COLOR", noColor)
  const written: string[] = []
  const stderr = { isTTY: columns !== undefined, columns, on() {}, write: (text: string) => written.push(text) }
  vi.spyOn(process, "stderr", "get").mockReturnValue(stderr)
  const { showProgress } = await import("../../packages/pgbarge/src/command/output/progress.ts")
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval", "performance"] })
  const rows = () => performance.now()
  const display = showProgress(() => ({ rows: rows(), fraction: rows() / 40_000, rejected: 3, retries: 2, retrying }))
  vi.advanceTimersByTime(10_000)
  display.stop()
  return written
}

const erase = "\r\x1b[K"

test("a terminal gets a bar with rows, rate, rejects, retries and time left, which is erased at the end", async () => {
  const written = await watch(120, "1")
  expect(written.slice(-2)).toEqual([
    `${erase}${"█".repeat(8)}${"░".repeat(22)}  25%  10,000 rows  1,000/s  3 rejected  2 retries  30 s left`,
    erase,
  ])
})

test("the bar has colour unless NO_COLOR is set", async () => {
  expect((await watch(120)).at(-2)).toContain("\x1b[36m")
})

test("the line never wraps in a narrow terminal", async () => {
  const widths = (await watch(40, "1")).map((line) => line.length - erase.length)
  expect(Math.max(...widths)).toBe(39)
})

test("elsewhere there is a plain line now and then, and one for the cause of retries", async () => {
  expect(await watch(undefined, "", "the server is shutting down")).toEqual([
    "Retrying: the server is shutting down\n",
    "12%, 5,000 rows, 1,000/s, 3 rejected, 2 retries\n",
    "25%, 10,000 rows, 1,000/s, 3 rejected, 2 retries\n",
  ])
})
