//! The flags that say what a machine can do.

use clap::Args;
use ph_motion::{Limits, Timing, Trajectory};
use ph_spline::{Coefficient, DVec3, PhPath, Preimage};

use crate::failure::{Failure, list, note};
use crate::progress::Meter;
use crate::values;

/// A limit for each of two or three axes. A missing third is 0.
#[derive(Clone, Copy, Debug)]
struct AxisValues(DVec3);

fn axis_values(text: &str) -> Result<AxisValues, &'static str> {
    match text
        .split(',')
        .map(|cell| values::positive(cell.trim()))
        .collect::<Result<Vec<_>, _>>()
        .as_deref()
    {
        Ok(&[x, y]) => Ok(AxisValues(DVec3::new(x, y, 0.0))),
        Ok(&[x, y, z]) => Ok(AxisValues(DVec3::new(x, y, z))),
        _ => Err("it must be two or three positive numbers with commas between, such as 50,50,10"),
    }
}

/// Limits on the whole vectors, on each axis, or both.
#[derive(Debug, Args)]
pub struct LimitArgs {
    /// The highest speed. In a G-code program it is in mm/s, caps the feeds, and is that of rapids
    #[arg(long, value_name = "V", value_parser = values::positive)]
    speed: Option<f64>,
    /// The greatest length of the whole acceleration vector
    #[arg(long, value_name = "A", value_parser = values::positive)]
    accel: Option<f64>,
    /// The greatest third derivative of the distance
    #[arg(long, value_name = "J", value_parser = values::positive)]
    jerk: Option<f64>,
    /// The highest speed of each axis, in place of --speed or beside it
    #[arg(long, value_name = "X,Y[,Z]", value_parser = axis_values)]
    axis_speed: Option<AxisValues>,
    /// The greatest acceleration of each axis, in place of --accel or beside it
    #[arg(long, value_name = "X,Y[,Z]", value_parser = axis_values)]
    axis_accel: Option<AxisValues>,
    /// The greatest jerk of each axis. The motion then stops wherever the curvature jumps
    #[arg(long, value_name = "X,Y[,Z]", value_parser = axis_values)]
    axis_jerk: Option<AxisValues>,
}

impl LimitArgs {
    /// Whether any limit is given.
    pub fn is_given(&self) -> bool {
        [self.speed, self.accel, self.jerk].iter().any(Option::is_some)
            || [self.axis_speed, self.axis_accel, self.axis_jerk].iter().any(Option::is_some)
    }

    /// The limits, if those on speed and acceleration are both there, and cover z if it moves.
    pub fn limits(&self, moves_z: bool) -> Result<Limits, Failure> {
        let each = |AxisValues(axes): AxisValues, name: &str| match (axes.z, moves_z) {
            (0.0, true) => Err(Failure::Data(format!(
                "the motion is 3D, so --axis-{name} needs a third number, for z"
            ))),
            (0.0, false) => Ok(axes.with_z(axes.max_element())),
            _ => Ok(axes),
        };
        let whole = |limit: Option<f64>, axes: Option<AxisValues>, name: &str| {
            let implied = axes.map(|axes| axes.0.magnitude());
            limit
                .or(implied)
                .ok_or_else(|| Failure::Usage(format!("give --{name} or --axis-{name}")))
        };
        let mut limits = Limits::new(
            whole(self.speed, self.axis_speed, "speed")?,
            whole(self.accel, self.axis_accel, "accel")?,
        );
        if let Some(jerk) = self.jerk {
            limits = limits.jerk(jerk);
        }
        if let Some(speeds) = self.axis_speed {
            limits = limits.axis_speeds(each(speeds, "speed")?);
        }
        if let Some(accelerations) = self.axis_accel {
            limits = limits.axis_accelerations(each(accelerations, "accel")?);
        }
        if let Some(jerks) = self.axis_jerk {
            limits = limits.axis_jerks(each(jerks, "jerk")?);
        }
        Ok(limits)
    }

    /// The quickest motion along `path`.
    pub fn plan<P: Preimage>(&self, path: PhPath<P>) -> Result<Trajectory<P>, Failure> {
        let limits = self.limits(P::Vector::DIMENSION == 3)?;
        let mut meter = Meter::new("timing");
        let trajectory =
            Timing::within(limits).plan_with_progress(path, move |share| meter.show(share))?;
        let stops = trajectory.curvature_stops();
        if !stops.is_empty() {
            note(format!(
                "the curvature jumps at distance{} {}, where --axis-jerk allows only a stop; `ph smooth` takes such jumps away",
                if stops.len() == 1 { "" } else { "s" },
                list(stops.iter().map(|&distance| distance as f32))
            ));
        }
        Ok(trajectory)
    }
}
