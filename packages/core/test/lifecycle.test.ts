import { expect, test } from "vitest"
import { transition } from "../src/lifecycle.ts"

const states = {
  created: { _tag: "CREATED" },
  "frozen and stored": { _tag: "FROZEN", stored: true },
  "frozen in memory": { _tag: "FROZEN", stored: false },
  "importing and stored": { _tag: "IMPORTING", stored: true },
  "importing from memory": { _tag: "IMPORTING", stored: false },
  imported: { _tag: "IMPORTED" },
  "failed and stored": { _tag: "ERROR", stored: true, reason: "why" },
  "failed and lost": { _tag: "ERROR", stored: false, reason: "why" },
}

const events = {
  store: { _tag: "Frozen", stored: true },
  hold: { _tag: "Frozen", stored: false },
  claim: { _tag: "Claimed" },
  commit: { _tag: "Committed" },
  release: { _tag: "Released" },
  fail: { _tag: "Failed", reason: "why" },
  resume: { _tag: "Resumed" },
}

/** Every pair that isn't here is illegal. */
const legal = {
  created: { store: "frozen and stored", hold: "frozen in memory", fail: "failed and lost" },
  "frozen and stored": { claim: "importing and stored" },
  "frozen in memory": { claim: "importing from memory" },
  "importing and stored": { commit: "imported", release: "frozen and stored", fail: "failed and stored" },
  "importing from memory": { commit: "imported", release: "frozen in memory", fail: "failed and lost" },
  "failed and stored": { resume: "frozen and stored" },
}

test.each(Object.entries(states))("a file that is %s takes only its own events", (name, state) => {
  for (const [eventName, event] of Object.entries(events)) {
    const illegal = { _tag: "IllegalTransition", state: state._tag, event: event._tag }
    expect(transition(Object.freeze(state), event), eventName).toEqual(states[legal[name]?.[eventName]] ?? illegal)
  }
})
