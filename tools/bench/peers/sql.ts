import pg from "pg"
import type { Workload } from "../workloads.ts"

export const upsertClause = ({ columns }: Workload): string => {
  const changes = Object.keys(columns).flatMap((name) => (name === "id" ? [] : [`${name} = EXCLUDED.${name}`]))
  return `ON CONFLICT (id) DO UPDATE SET ${changes.join(", ")}`
}

export const withClient = async <A>(url: string, use: (client: pg.Client) => Promise<A>): Promise<A> => {
  const client = new pg.Client(url)
  await client.connect()
  try {
    return await use(client)
  } finally {
    await client.end()
  }
}
