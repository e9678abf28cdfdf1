/** Core's floors, lowest first. A file may import from its own folder and from lower floors. */
export const floors = [
  ["rows/", "sql/", "lifecycle.ts"],
  ["errors.ts"],
  ["ports/", "retry.ts"],
  ["options.ts", "driver/", "server/"],
  ["loader.ts", "table/"],
  ["encode/", "checkpoint/"],
  ["file/", "admin/"],
  ["plan/", "stage/"],
  ["source/"],
  ["write/"],
  ["import/"],
  ["run/"],
  ["commit/"],
  ["pipeline/"],
  ["load/"],
  ["create-loader.ts"],
  ["index.ts", "internal.ts", "contracts/"],
]

const core = "^packages/core/src/"
const anyOf = (places) => places.map((place) => core + place.replace(".", "\\."))

const downwardOnly = floors.flatMap((floor, level) =>
  floor.map((place) => ({
    name: "imports-only-go-down",
    severity: "error",
    from: { path: anyOf([place]) },
    to: { path: core, pathNot: anyOf([place, ...floors.slice(0, level).flat()]) },
  })),
)

export default {
  forbidden: [
    { name: "no-circles", severity: "error", from: {}, to: { circular: true } },
    ...downwardOnly,
    { name: "has-no-floor", severity: "error", from: {}, to: { path: core, pathNot: anyOf(floors.flat()) } },
    {
      name: "planning-runs-no-sql",
      severity: "error",
      from: { path: `${core}plan/` },
      to: { path: [`${core}ports/`, "/effect/"] },
    },
  ],
  options: {
    tsPreCompilationDeps: true,
    doNotFollow: { path: ["node_modules", "/dist/"] },
    enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["import", "default"] },
  },
}
