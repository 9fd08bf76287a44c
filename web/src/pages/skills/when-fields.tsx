import type { ReactNode } from "react";
import type { ConfigurationFragment, SkillDetailsFragment, SkillEvent } from "../../generated/graphql.js";
import { Field } from "../../ui/form.js";
import { eventLabels } from "./model.js";

/** As typed. */
export interface When {
  events: SkillEvent[];
  refs: string;
  schedule: string;
  timeZone: string;
  machine: string;
}

export const whenOf = (skill: SkillDetailsFragment, known?: ConfigurationFragment): When => ({
  events: known?.events.length ? known.events : skill.defaultEvents,
  refs: known?.refs.join(" ") ?? "",
  schedule: known?.schedule ?? "",
  timeZone: known?.timeZone ?? "",
  machine: known?.machine ?? "",
});

type Stored = Pick<ConfigurationFragment, keyof When>;

export function storedWhen(
  skill: SkillDetailsFragment,
  { events, refs, schedule, timeZone, machine }: When,
): Stored {
  const offered = events.filter((event) => skill.events.includes(event));
  if (offered.length === 0 && skill.defaultEvents.length > 0)
    throw new Error("Choose at least one event to run on.");
  const isDefault = offered.toSorted().join() === skill.defaultEvents.toSorted().join();
  const isScheduled = offered.includes("schedule");
  return {
    events: isDefault ? [] : offered,
    // A comma between names goes, and one in `{a,b}` stays.
    refs: refs.split(/,?\s+|,(?![^{]*\})/).filter(Boolean),
    schedule: isScheduled ? schedule : null,
    timeZone: isScheduled ? timeZone : null,
    machine,
  };
}

interface WhenFieldsProps {
  skill: SkillDetailsFragment;
  when: When;
  onChange: (when: When) => void;
}

export function WhenFields({ skill, when, onChange }: WhenFieldsProps): ReactNode {
  const bound = (name: Exclude<keyof When, "events">) => ({
    value: when[name],
    autoCapitalize: "none",
    spellCheck: false,
    onChange: ({ target }: { target: { value: string } }) => onChange({ ...when, [name]: target.value }),
  });
  const tick = (event: SkillEvent, isOn: boolean): void =>
    onChange({
      ...when,
      events: isOn ? [...when.events, event] : when.events.filter((other) => other !== event),
    });
  return (
    <>
      <div className="ticks" role="group" aria-label="Events">
        {skill.events.map((event) => (
          <label key={event}>
            <input
              type="checkbox"
              checked={when.events.includes(event)}
              onChange={({ target }) => tick(event, target.checked)}
            />
            {eventLabels[event]}
          </label>
        ))}
      </div>
      {when.events.includes("schedule") && (
        <>
          <Field label="Cron pattern" hint="Such as 0 9 * * MON-FRI">
            <input {...bound("schedule")} required />
          </Field>
          <Field label="Time zone" hint="Such as Europe/Paris. By default, UTC">
            <input {...bound("timeZone")} />
          </Field>
        </>
      )}
      <Field
        label="Branches and tags"
        hint="Names or patterns, such as main, release/* or v1.2.3. Leave it empty for all."
      >
        <input {...bound("refs")} />
      </Field>
      {(skill.machines.length > 1 || when.machine) && (
        <Field label="Machine">
          <select {...bound("machine")}>
            <option value="">The first that offers it</option>
            {[...new Set([...skill.machines, when.machine])].filter(Boolean).map((name) => (
              <option key={name}>{name}</option>
            ))}
          </select>
        </Field>
      )}
    </>
  );
}
