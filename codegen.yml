schema: graphql/schema/*.graphql
config:
  useTypeImports: true
  enumsAsTypes: true
  strictScalars: true
  scalars:
    JSON: unknown
    Millis: number
generates:
  src/hub/graphql/generated/resolvers.ts:
    plugins: [typescript, typescript-resolvers]
    config:
      contextType: ../context.js#Context
      mapperTypeSuffix: Model
      mappers:
        Activity: ../../activity/tables.js#ActivityRow
        ApiKey: ../../keys/tables.js#KeyRow
        Artifact: ../../builds/tables.js#ArtifactRow
        Attempt: ../../goals/tables.js#AttemptRow
        Branch: ../../pushes/tables.js#RefRow
        Campaign: ../../campaigns/tables.js#CampaignRow
        CampaignPart: ../../campaigns/tables.js#PartRow
        ChannelLink: ../../chat/tables.js#ChannelLinkRow
        ChatChannel: ../../chat/tables.js#ChannelRow
        ChatFile: ../../chat/tables.js#StoredFile
        ChatId: ../../chat/tables.js#ChatUserRow
        ChatMessage: ../../chat/tables.js#MessageRow
        ChatTeam: ../../chat/tables.js#ChatTeam
        CommandRun: ../../commands/tables.js#RunRow
        Build: ../../builds/tables.js#BuildRow
        Commit: ../../pushes/tables.js#CommitRow
        DeletedBranch: ../../pushes/tables.js#PushRow
        Delivery: ../../machines/tables.js#DeliveryRow
        Deployment: ../../deploys/tables.js#DeploymentRow
        ListenerFailure: ../../listeners/tables.js#ListenerFailureRow
        Lock: ../../deploys/tables.js#LockRow
        Issue: ../../issues/tables.js#IssueRow
        Org: ../../repos/tables.js#OrgRow
        Person: ../../repos/tables.js#AccountRow
        PullRequest: ../../issues/tables.js#PullRequestRow
        Push: ../../pushes/tables.js#PushRow
        Registration: ../../machines/tables.js#RegistrationRow
        Release: ../../releases/tables.js#ReleaseRow
        RepoOnboarded: ../../repos/tables.js#RepoOnboarding
        Repo: ../../repos/tables.js#RepoRow
        SCMId: ../../repos/tables.js#AccountRow
        SdmGoal: ../../goals/tables.js#GoalRow
        SdmGoalSet: ../../goals/tables.js#GoalSetRow
        Secret: ../../secrets/tables.js#SecretRow
        Skill: ../../skills/tables.js#OfferedSkill
        SkillConfiguration: ../../skills/tables.js#StoredConfiguration
        SkillRun: ../../tasks/tables.js#TaskRow
        Integration: ../../skills/tables.js#IntegrationRow
        UserJoinedChannel: ../../chat/tables.js#Joining
        Status: ../../builds/tables.js#StatusRow
        Tag: ../../pushes/tables.js#PushRow
        Task: ../../tasks/tables.js#TaskRow
  src/protocol/generated/machine.ts:
    documents: graphql/operations/machine/*.graphql
    plugins: [typescript-operations, typed-document-node]
  src/protocol/generated/cli.ts:
    documents: graphql/operations/cli/*.graphql
    plugins: [typescript-operations, typed-document-node]
  web/src/generated/graphql.ts:
    documents: graphql/operations/web/*.graphql
    plugins: [typescript-operations, typed-document-node]
    config:
      documentMode: string
