//! Planning, pick and place, and cameras.

use ph_spline::{DQuat, DVec3};

use crate::run::{ph, piped};

const WALL: &str = "POLYGON ((4 -9, 6 -9, 6 3, 4 3, 4 -9))";

#[test]
fn a_plan_is_a_stored_path_within_its_limits() {
    let plan = piped("plan - --from -5,0 --to 15,0 --radius 1 --clearance 0.5", WALL);
    let rows = piped("sample - --count 999", plan.text()).rows("s,x,y,tx,ty,curvature");
    assert_eq!([&rows[0][1..3], &rows[998][1..3]], [[-5.0, 0.0], [15.0, 0.0]]);
    for row in rows {
        let gap = ((row[1] - 5.0).abs() - 1.0).max(0.0).hypot((row[2] - 3.0).max(0.0));
        assert!(gap >= 0.5 && row[5].abs() <= 1.0, "{row:?}");
    }
}

#[test]
fn a_plan_takes_directions_and_the_obstacles_of_a_drawing() {
    let drawing = r#"<svg xmlns="http://www.w3.org/2000/svg" width="20mm" height="20mm" viewBox="0 0 20 20">
        <circle cx="10" cy="10" r="4"/><path d="M0 0 L1 0"/></svg>"#;
    let plan = "plan - --from 0,10 --to 20,10 --radius 1 --clearance 1 --start-direction 0,-1";
    let plan = piped(plan, drawing);
    assert!(plan.stderr.contains("1 open left out"));
    let rows = piped("sample - --count 999", plan.text()).rows("s,x,y,tx,ty,curvature");
    let nearest = rows.iter().map(|row| (row[1] - 10.0).hypot(row[2] - 10.0)).fold(9.0, f64::min);
    assert!((5.0..5.05).contains(&nearest) && (rows[0][4] + 1.0).abs() < 1e-12, "{nearest}");
    let blocked = "plan - --from 3,0 --to 15,0 --radius 2 --start-direction 1,0";
    piped(blocked, WALL).assert_fails(1, "the direction at the start leaves no room");
}

#[test]
fn a_plan_that_fails_says_why() {
    let plan = "plan - --from 5,0 --to 15,0 --radius 1";
    piped(plan, WALL).assert_fails(1, "the start lies inside obstacle 0");
    piped(plan, "\nPOINT (1 2)").assert_fails(1, "standard input: line 2");
    let moat = "POLYGON ((0 -5, 9 -5, 9 5, 0 5, 0 -5), (1 -4, 8 -4, 8 4, 1 4, 1 -4))";
    piped(plan, moat).assert_fails(1, "no route");
    ph(&format!("{plan} --clearance -1")).assert_fails(2, "not negative");
    ph("plan - --from 1,2,3 --to 1,0 --radius 1").assert_fails(2, "--from");
}

#[test]
fn every_pick_goes_from_rest_to_rest_within_its_limit() {
    let pick = "pick --from -150,0,-800 --to 150,40,-780 --height 60 --accel 1e4 --dt 0.001";
    for more in ["", "--shape ellipse", "--shape ellipse --timing radius --stroke 10"] {
        let rows = ph(&format!("{pick} {more}")).rows("t,s,x,y,z,vx,vy,vz,ax,ay,az");
        let peak = |of: fn(&Vec<f64>) -> f64| rows.iter().map(of).fold(f64::MIN, f64::max);
        assert!((peak(|row| row[4]) + 720.0).abs() < 0.01);
        assert!(
            (9900.0..10_000.000_1).contains(&peak(|row| DVec3::from_slice(&row[8..]).length()))
        );
        let last = &rows[rows.len() - 1];
        assert!(DVec3::from_slice(&last[2..]).distance([150.0, 40.0, -780.0].into()) < 1e-9);
        assert_eq!([&rows[0][5..8], &last[5..8]], [[0.0; 3]; 2]);
    }
    ph(&format!("{pick} --stroke 60")).assert_fails(1, "stroke");
    ph(&format!("{pick} --timing radius")).assert_fails(2, "--shape ellipse");
}

#[test]
fn a_camera_looks_along_its_minus_z_at_the_target() {
    let points = "4,0,1\n0,4,3\n-4,0,2\n";
    let rows = piped("camera - --target -1,0,0 --count 9", points).rows("s,x,y,z,qx,qy,qz,qw");
    assert_eq!(rows.len(), 9);
    for row in &rows {
        let sight = (DVec3::NEG_X - DVec3::from_slice(&row[1..])).normalize();
        assert!((DQuat::from_slice(&row[4..]) * DVec3::NEG_Z).distance(sight) < 1e-12);
    }
    assert!((DQuat::from_slice(&rows[0][4..]) * DVec3::X).distance(DVec3::Y) < 1e-12);
    let tilt = |row: &Vec<f64>| (DQuat::from_slice(&row[4..]) * DVec3::X).z.abs();
    let upright = piped("camera - --target -1,0,0 --count 9 --frame upright", points);
    assert!(upright.rows("s,x,y,z,qx,qy,qz,qw").iter().all(|row| tilt(row) < 1e-12));
    assert!(tilt(&rows[8]) > 0.1);
    piped("camera - --target 0,4,3 --count 9", points).assert_fails(1, "meets the target");
}
