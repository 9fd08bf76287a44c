/** The goal details that pass files between goals and commits. */
export interface FileDetails {
  /** The classifiers of earlier goals' outputs, which are put into its working copy before it runs. */
  input?: readonly (string | { classifier: string })[];
  /** What later goals of its set can ask for, saved when it succeeds. */
  output?: readonly {
    classifier: string;
    pattern: { directory: string } | { globPattern: string | string[] };
  }[];
}
