import { rmSync } from "node:fs"
import { expect, onTestFinished, test, vi } from "vitest"
import { makeScratchFolder } from "../../tools/servers/server-user.ts"
import { demo } from "../../tools/start/demo.ts"
import { nodeFetchCommand } from "../../tools/start/fetch-command.ts"
import { commandForFile } from "./command.ts"

const { db, bucket, pgbarge } = await commandForFile()

test("the demo of npm start loads through file_fdw on a machine with no curl", async () => {
  const scratch = makeScratchFolder("start")
  onTestFinished(() => rmSync(scratch, { recursive: true }))
  for (const name of ["log", "table"] as const) vi.spyOn(console, name).mockImplementation(() => {})
  const run = async (args) => (await pgbarge([...args, "--fetch-command", nodeFetchCommand(scratch)])).code
  expect(await demo(db.url, bucket.name, run)).toBe(0)
  expect(await db.query("SELECT count(*), min(zip_code) FROM zipcodes")).toEqual([{ count: "42049", min: "00501" }])
})
