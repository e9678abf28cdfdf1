import { readFileSync } from "node:fs"
import { expect, test } from "vitest"
import { makeProgram } from "../../packages/pgbarge/src/command/usage/program.ts"
import { runCommand } from "./command.ts"

const { commands } = makeProgram([], () => {})

test.each(["", ...commands.map((command) => command.name())])("pgbarge %s --help has examples", async (name) => {
  const { code, stdout, stderr } = await runCommand(`${name} --help`)
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" })
  expect(stdout).toContain(`Examples:\n  pgbarge ${name}`)
})

test("the manual has every subcommand and flag", () => {
  const manual = readFileSync(new URL("../../docs/command.md", import.meta.url), "utf8")
  const names = commands.flatMap((command) => [
    `## ${command.name()}`,
    ...command.options.map(({ long }) => `\`${long}`),
  ])
  expect(names.filter((name) => !new RegExp(`${name}(?![\\w-])`).test(manual))).toEqual([])
})

test("no subcommand is wrong usage", async () => {
  expect(await runCommand("")).toMatchObject({ code: 2, stdout: "", stderr: expect.stringContaining("Usage:") })
})

test.each([
  ["lod a.csv", "Did you mean load?"],
  ["load a.csv --tabel t", "Did you mean --table?"],
  ["load a.csv", "--table"],
  ["--url postgres:///db status", "after the subcommand"],
  ["load - - -t t", "only once"],
  ["load a.csv -t t --batch-size 0", "--batch-size"],
  ["load a.csv -t t --concurrency 1.5", "from 1 to 64"],
  ["load a.csv -t t --max-errors many", '"unlimited"'],
  ["load a.csv -t t --import-timeout soon", "seconds"],
  ["load a.csv -t t --on-conflict ignore", "update, nothing, error"],
  ["load a.csv -t t --storage bucket", "s3://BUCKET/PREFIX"],
  ["load a.csv -t t --map a", "FIELD=COLUMN"],
  ["load a.csv -t t --key a,,b", "column names"],
  ["resume", "ID"],
  ["status a b", "too many arguments"],
  ["clean --older-than week", "days"],
  ["init --dialect relyt", "--print"],
  ["init --print --storage s3://b", "holds no key"],
  ["migrate --threshold 5", "--tables"],
  ["migrate --tables t", "--threshold N, --setup or --restore"],
  ["migrate --tables t --threshold 5 --restore 1", "not both"],
])("%s is wrong usage, told in a line", async (args, cause) => {
  const { code, stdout, stderr } = await runCommand(args)
  expect({ code, stdout }).toEqual({ code: 2, stdout: "" })
  expect(stderr).toMatch(/^error: .*\n$/)
  expect(stderr).toContain(cause)
})

test("load --json prints its object for wrong usage too", async () => {
  const { json } = await runCommand("load a.csv --json --tabel t")
  expect(json).toMatchObject({ processId: null, status: "FAILED", read: 0, loaded: 0, files: 0, seconds: 0 })
})

test("a URL in the wrong place is echoed without its password", async () => {
  const { stdout, stderr } = await runCommand("status --json --uri=postgres://me:hunter2@127.0.0.1/db")
  expect(stderr).toContain("Did you mean --url?")
  expect(stdout + stderr).not.toContain("hunter2")
})
