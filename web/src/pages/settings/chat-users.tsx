import type { ReactNode } from "react";
import { LiveTopic } from "../../../../src/protocol/web.js";
import { request } from "../../data/graphql.js";
import { useQuery } from "../../data/use-query.js";
import {
  ChatUsersDocument,
  RemoveChatUserDocument,
  SetChatUserDocument,
  type ChatUsersQuery,
  type CommandRole,
} from "../../generated/graphql.js";
import { DialogButton } from "../../ui/dialog.js";
import { Field, type Submit } from "../../ui/form.js";
import { Card } from "../../ui/page.js";
import { usePaging } from "../../ui/paging.js";
import { Empty, Loaded } from "../../ui/placeholders.js";
import { Table, type Column } from "../../ui/table.js";
import { TextField } from "./parts.js";

type User = ChatUsersQuery["ChatId"][number];

const PAGE_LENGTH = 100;
const roles: Record<CommandRole, string> = {
  anyone: "none",
  viewer: "viewer",
  operator: "operator",
  admin: "admin",
};

const save: Submit = ({ screenName = "", role, ...facts }) =>
  request(SetChatUserDocument, { ...facts, screenName, role: role as CommandRole });

function UserFields({ user }: { user?: User }): ReactNode {
  return (
    <>
      {!user && <TextField label="Name" name="screenName" required />}
      <Field label="Role" hint="It counts in Slack, for the member with the id or the address below.">
        <select name="role" defaultValue={user?.role}>
          {Object.entries(roles).map(([role, label]) => (
            <option key={role} value={role}>
              {label}
            </option>
          ))}
        </select>
      </Field>
      <div className="field-pair">
        <TextField label="Slack id" name="userId" defaultValue={user?.userId ?? ""} placeholder="U024BE7LH" />
        <TextField label="Forge login" name="login" defaultValue={user?.login ?? ""} />
      </div>
      <TextField
        label="Email"
        name="email"
        defaultValue={user?.email ?? ""}
        hint="The address on their commits."
      />
    </>
  );
}

const columns: Column<User>[] = [
  { title: "Name", cell: ({ screenName }) => <strong className="prose">@{screenName}</strong> },
  {
    title: "Role",
    cell: ({ role }) => <span className={role === "anyone" ? "muted" : "badge"}>{roles[role]}</span>,
  },
  { title: "Forge login", wideOnly: true, cell: ({ login }) => login },
  { title: "Email", wideOnly: true, cell: ({ email }) => email },
  { title: "Slack id", wideOnly: true, cell: ({ userId }) => <code>{userId}</code> },
  {
    title: "Actions",
    isUntitled: true,
    cell(user) {
      const { screenName } = user;
      return (
        <div className="row-actions">
          <DialogButton
            label="Edit"
            title={`Edit @${screenName}`}
            confirm="Save"
            submit={(values) => save({ ...values, screenName })}
          >
            <UserFields user={user} />
          </DialogButton>
          <DialogButton
            kind="danger"
            label="Remove"
            title={`Remove @${screenName}?`}
            submit={() => request(RemoveChatUserDocument, { screenName })}
          >
            <p>They lose their role in Slack. A key of theirs keeps working.</p>
          </DialogButton>
        </div>
      );
    },
  },
];

export function ChatUsers(): ReactNode {
  const { range, isFirst, rowsOf, pagerOf } = usePaging(PAGE_LENGTH);
  const query = useQuery(ChatUsersDocument, range, [LiveTopic.audit]);
  return (
    <Card
      title="Chat users"
      actions={
        <DialogButton
          kind="primary"
          icon="plus"
          label="Add a user"
          title="Add a chat user"
          confirm="Save"
          submit={save}
        >
          <UserFields />
        </DialogButton>
      }
    >
      <Loaded query={query}>
        {({ ChatId: users }) => (
          <>
            {users.length > 0 ? (
              <Table label="Chat users" rows={rowsOf(users)} keyOf={({ id }) => id} columns={columns} />
            ) : (
              <Empty icon="person" title={isFirst ? "No chat users yet" : "No more chat users"}>
                <p>
                  People show here once they have spoken to the hub in Slack, with no role until you give one.
                  In this app a person has the role of their key.
                </p>
              </Empty>
            )}
            {pagerOf(users)}
          </>
        )}
      </Loaded>
    </Card>
  );
}
