export interface Draft {
  query: string;
  variables: string;
}

/** The first is what the console opens with. None changes anything. */
export const examples: Record<string, Draft> = {
  "Recent pushes": {
    query: `query RecentPushes($first: Int) {
  Activity(first: $first) {
    repo { owner name }
    refName
    state
    commit { sha message }
  }
}`,
    variables: `{ "first": 5 }`,
  },
  "Goals in a state": {
    query: `query Goals($state: SdmGoalState!) {
  SdmGoal(state: [$state], _first: 10) {
    name
    description
    url
  }
}`,
    variables: `{ "state": "failure" }`,
  },
  "What is live": {
    query: `query Live($text: String) {
  findRepos(text: $text, first: 20) {
    owner
    name
    deployments(live: true) { environment sha }
  }
}`,
    variables: `{ "text": "" }`,
  },
  "Machines and their queues": {
    query: `{
  Registration(active: true) {
    name
    version
    replicas
    queued
  }
}`,
    variables: "",
  },
};
