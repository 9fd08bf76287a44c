import type { ReactNode } from "react";
import { useQuery } from "../../../data/use-query.js";
import { TypedDocumentString } from "../../../generated/graphql.js";
import { Link, useParams, withParams } from "../../../router.js";
import { Filter } from "../../../ui/form.js";
import { Card, Tabs } from "../../../ui/page.js";
import { Loaded } from "../../../ui/placeholders.js";

interface TypeRef {
  kind: string;
  name: string | null;
  ofType?: TypeRef | null;
}

interface Member {
  name: string;
  description: string | null;
  type?: TypeRef;
  args?: Member[];
}

type NamedType = Pick<Member, "name" | "description"> &
  Record<"fields" | "inputFields" | "enumValues", Member[] | null>;

/** Asked of the hub, which also knows the custom event types that its machines have registered. */
const SchemaDocument = new TypedDocumentString<{ __schema: { types: NamedType[] } }, object>(`
  {
    __schema {
      types {
        name description
        fields { name description type { ...Ref } args { ...Input } }
        inputFields { ...Input }
        enumValues { name description }
      }
    }
  }
  fragment Input on __InputValue { name description type { ...Ref } }
  fragment Ref on __Type {
    kind name ofType { kind name ofType { kind name ofType { kind name ofType { kind name ofType { kind name } } } } }
  }`);

const ROOTS = ["Query", "Mutation", "Subscription"];
const MAX_FOUND = 50;

const pathOf = (type: string): string => withParams({ type, find: undefined });
const membersOf = (type: NamedType): Member[] => type.fields ?? type.inputFields ?? type.enumValues ?? [];

const Description = ({ text }: { text: string | null }): ReactNode =>
  text && (
    <p className="muted small">
      {text.split("`").map((part, index) => (index % 2 === 1 ? <code key={index}>{part}</code> : part))}
    </p>
  );

function TypeName({ type: { kind, name, ofType } }: { type: TypeRef }): ReactNode {
  if (!ofType) return name && <Link to={pathOf(name)}>{name}</Link>;
  return kind === "LIST" ? (
    <>
      [<TypeName type={ofType} />]
    </>
  ) : (
    <>
      <TypeName type={ofType} />!
    </>
  );
}

function Entry({
  member: { name, description, type, args = [] },
  owner,
}: {
  member: Member;
  owner?: string;
}): ReactNode {
  return (
    <li>
      <code className="prose">
        {owner && (
          <>
            <Link to={pathOf(owner)}>{owner}</Link>
            {name && "."}
          </>
        )}
        <strong>{name}</strong>
        {type && (
          <>
            : <TypeName type={type} />
          </>
        )}
      </code>
      <Description text={description} />
      {args.length > 0 && (
        <details>
          <summary className="muted small">Arguments</summary>
          <ul>
            {args.map((arg) => (
              <Entry key={arg.name} member={arg} />
            ))}
          </ul>
        </details>
      )}
    </li>
  );
}

function Found({ types, text }: { types: NamedType[]; text: string }): ReactNode {
  const matches = ({ name }: Pick<Member, "name">): boolean =>
    name.toLowerCase().includes(text.trim().toLowerCase());
  const own = types.filter(({ name }) => !name.startsWith("__"));
  const found = [
    ...own
      .filter(matches)
      .map(({ name, description }) => ({ owner: name, member: { name: "", description } })),
    ...own.flatMap((type) =>
      membersOf(type)
        .filter(matches)
        .map((member) => ({ owner: type.name, member })),
    ),
  ];
  if (found.length === 0) return <p className="padded muted">No type or field has that in its name.</p>;
  return (
    <ul className="list">
      {found.slice(0, MAX_FOUND).map((entry) => (
        <Entry key={`${entry.owner}.${entry.member.name}`} {...entry} />
      ))}
    </ul>
  );
}

function Members({ type }: { type: NamedType | undefined }): ReactNode {
  if (!type) return <p className="padded muted">The schema has no such type.</p>;
  return (
    <ul className="list">
      {!ROOTS.includes(type.name) && (
        <li>
          <h3>{type.name}</h3>
          <Description text={type.description} />
        </li>
      )}
      {membersOf(type)
        .toSorted((one, other) => (type.enumValues ? 0 : one.name.localeCompare(other.name)))
        .map((member) => (
          <Entry key={member.name} member={member} />
        ))}
    </ul>
  );
}

export function SchemaBrowser(): ReactNode {
  const { type = "Query", find } = useParams();
  const query = useQuery(SchemaDocument, {});
  return (
    <Card title="Schema" actions={<Filter param="find" label="Find a type or field" />}>
      <div className="padded">
        <Tabs
          label="Operations"
          tabs={ROOTS.map((root) => ({ label: root, to: pathOf(root), isOn: !find && root === type }))}
        />
      </div>
      <div key={type} className="schema" role="group" aria-label="Types and fields" tabIndex={0}>
        <Loaded query={query}>
          {({ __schema: { types } }) =>
            find ? (
              <Found types={types} text={find} />
            ) : (
              <Members type={types.find(({ name }) => name === type)} />
            )
          }
        </Loaded>
      </div>
    </Card>
  );
}
