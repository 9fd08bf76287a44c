// Fills a store with history, in SQL that both databases take.

/** One push in this many has a goal set, a goal and an attempt. More would take too long to make. */
export const PLANNED = 5;
/** Within every retention, so that no sweep runs beside the measurement. */
const SPAN_MS = 80 * 24 * 60 * 60_000;

const dialects = {
  postgres: {
    hex: (number, width) => `lpad(to_hex(${number}), ${width}, '0')`,
    iso: (ms) => `to_char(to_timestamp((${ms}) / 1000) at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS".000Z"')`,
    count: (last) => `select i from generate_series(1::bigint, ${last}) as i`,
  },
  sqlite: {
    hex: (number, width) => `printf('%0${width}x', ${number})`,
    iso: (ms) => `strftime('%Y-%m-%dT%H:%M:%fZ', (${ms}) / 1000, 'unixepoch')`,
    count: (last) =>
      `with recursive n(i) as (select 1 union all select i + 1 from n where i < ${last}) select i from n`,
  },
};

/** The commit of the push with this number. */
export const shaOf = (push) =>
  ((push * 2654435761) % 2 ** 32).toString(16).padStart(8, "0") + push.toString(16).padStart(32, "0");

/** Push number `i` is to repository `(i - 1) % repos + 1`. The statements do not depend on each other. */
export function seedStatements(kind, { repos, pushes }) {
  const { hex, iso, count } = dialects[kind];
  const time = `(${Date.now() - SPAN_MS - 60_000} + i * ${Math.floor(SPAN_MS / pushes)})`;
  const id = `${hex(`${time} / 65536`, 8)} || '-' || ${hex(`${time} % 65536`, 4)} || '-7000-8000-' || ${hex("i", 12)}`;
  const shaAt = (i) => `${hex(`${i} * 2654435761 % 4294967296`, 8)} || ${hex(i, 32)}`;
  const sha = shaAt("i");
  const repoId = `'github-' || ((i - 1) % ${repos} + 1)`;
  const author = `'github:user-' || (i % 500)`;
  // The newest pushes, which the activity query reads, are all planned, and so are some of every repository's.
  const isPlanned = `(i > ${pushes - 1000} or i / ${repos} % ${PLANNED} = 0)`;
  const state = `case when i % 13 = 0 then 'failure' else 'success' end`;
  const insert = (table, last, row, where = "true") =>
    `insert into "${table}" (${Object.keys(row).map((column) => `"${column}"`)})
     select ${Object.values(row)} from (${count(last)}) as numbers where ${where}`;

  const commit = { repoId, sha };
  const trigger = { ...commit, triggerType: "'push'", triggerId: id };
  const planned = {
    id,
    ...commit,
    registrationId: "'seeded'",
    registration: "'bench'",
    branch: "'main'",
    ts: time,
  };
  return [
    insert("activity", pushes, {
      ...{ id, ...trigger, refName: "'main'", authorId: author, ts: time },
      state: `case when ${isPlanned} then ${state} else 'unplanned' end`,
    }),
    insert("push", pushes, {
      ...{ id, ...commit, refType: "'branch'", name: "'main'", madeUp: 0, timestamp: iso(time) },
      ...{ before: `case when i > ${repos} then ${shaAt(`(i - ${repos})`)} end`, commits: "'[]'" },
    }),
    insert("gitCommit", pushes, {
      ...{ id: `${repoId} || ':' || ${sha}`, ...commit, message: "'Change'", authorId: author, seenWith: id },
    }),
    insert(
      "goal",
      pushes,
      {
        ...{ ...planned, goalSetId: id, uniqueName: "'test'", name: "'test'", state, description: "''" },
        ...{
          definition: `'{"after":[],"secrets":[]}'`,
          labels: "'[]'",
          externalUrls: "'[]'",
          provenance: "'[]'",
        },
        ...{ stranded: 0, preApproved: 0, failures: 0, losses: 0, availableAt: time },
      },
      isPlanned,
    ),
    insert(
      "goalSet",
      pushes,
      { ...planned, ...trigger, version: "'0'", name: "'all'", replan: 0, pending: 0, supersedable: 0 },
      isPlanned,
    ),
    insert(
      "attempt",
      pushes,
      {
        ...{ id: sha, goalId: id, number: 1, registrationId: "'seeded'", instance: "'seeded'" },
        ...{ startedAt: time, endedAt: time, logBytes: 0 },
      },
      isPlanned,
    ),
    insert("plan", pushes, { id, rules: "'[]'" }, isPlanned),
    insert(
      "ref",
      pushes,
      {
        ...{
          id: `${repoId} || ':branch:main'`,
          ...commit,
          refType: "'branch'",
          name: "'main'",
          pushId: id,
          guessed: 0,
        },
      },
      `i > ${pushes - repos}`,
    ),
    insert("repo", repos, {
      ...{
        id: repoId,
        connectionId: "'github'",
        forgeId: "'' || i",
        orgId: "'github:bench'",
        owner: "'bench'",
      },
      ...{ name: "'repo-' || i", defaultBranch: "'main'", isPrivate: 1, refsKnown: 1 },
    }),
    insert("account", 500, { id: author, login: "'user-' || (i % 500)" }),
    `insert into org values ('github:bench', 'github', 'bench', 'organization')`,
  ];
}
