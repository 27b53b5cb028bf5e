import type { Channel } from "../shared/data";
import { count, linkName } from "../shared/words";
import type { Plan, Select } from "./plan";
import "./spectrum.css";

/** Gives a channel's place in the spectrum, and its signal quality if its rate needs one. */
export function describeChannel({ slot, slots, thz, ghz, signal }: Channel): string {
  return `slots ${slot} to ${slot + slots - 1}, ${thz} THz, ${ghz} GHz wide` + (signal ? `; GSNR ${signal[0]} dB, margin ${signal[1]} dB` : "");
}

interface Props {
  plan: Plan;
  link: number;
  select: Select;
}

/** A link's band, with a lane for each kind of path, since some of them may share slots. */
export function SpectrumBar({ plan, link, select }: Props) {
  const lanes = plan.mixed ? plan.roles : [...plan.roles, "switched"];
  return (
    <svg class="spectrum" viewBox={`0 0 ${plan.data.band} ${lanes.length}`} preserveAspectRatio="none" role="img" aria-label={`Spectrum of ${linkName(plan.network, link)}`}>
      {plan.network.links[link].reserved?.map(([first, last]) => (
        <rect key={`reserved ${first}`} class="slots-reserved" x={first} width={last + 1 - first} y={0} height={lanes.length}>
          <title>Reserved: slots {first} to {last}</title>
        </rect>
      ))}
      {plan.onLink[link].channels.map((channel, i) => {
        const { id, role, rate } = plan.data.lightpaths[channel.lightpath];
        const lane = channel.backup ? "switched" : role;
        const onClick = (event: MouseEvent) => {
          event.stopPropagation();
          select(plan.selectLightpaths([channel.lightpath]));
        };
        return (
          <rect key={i} class={`slots-${lane}`} x={channel.slot} width={channel.slots} y={lanes.indexOf(lane)} height={1} onClick={onClick}>
            <title>{channel.backup && "Protection lightpath of "}{id} ({rate}): {describeChannel(channel)}</title>
          </rect>
        );
      })}
    </svg>
  );
}

export function Spectrum(props: Props) {
  const { plan, link } = props;
  const { slots, band } = plan.data.links[link];
  return (
    <div id="spectrum">
      <h4>Spectrum</h4>
      <SpectrumBar {...props} />
      <small>
        {slots} of {count(plan.data.band, "slot")} in use{band > 0 && `, the highest is ${band - 1}`}.
        {!plan.mixed && " From the top: working, spare and protection lightpaths."}
      </small>
    </div>
  );
}
