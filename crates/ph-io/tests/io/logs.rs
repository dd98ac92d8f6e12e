//! Columns as robots, loggers and surveyors name them.

use ph_io::{AnyPoints, DVec2, DVec3, Error, Note, PointFile};

use crate::points::{assert_refused, read, read_columns};

/// Reads a row whose cells hold their column's number, and a tenth.
fn under(header: &str) -> Result<PointFile, Error> {
    let separator = if header.contains(',') { "," } else { " " };
    let width = header.trim_start_matches("# ").split(separator).count();
    let row: Vec<String> = (1..=width).map(|number| format!("{number}.1")).collect();
    read(&format!("{header}\n{}\n", row.join(separator)))
}

#[track_caller]
fn assert_takes(header: &str, columns: &[u8]) -> Vec<Note> {
    let file = under(header).unwrap_or_else(|error| panic!("{header}: {error}"));
    let cells: Vec<f64> = columns.iter().map(|n| format!("{n}.1").parse().unwrap()).collect();
    let expected = match cells.len() {
        2 => AnyPoints::Planar(vec![DVec2::from_slice(&cells)]),
        _ => AnyPoints::Spatial(vec![DVec3::from_slice(&cells)]),
    };
    assert_eq!(file.points(), &expected, "{header}");
    file.notes().to_vec()
}

fn xyz(pattern: &str) -> String {
    ["x", "y", "z"].map(|axis| pattern.replace('*', axis)).join(",")
}

#[test]
fn the_logs_of_robots_are_read_as_they_are() {
    let odometry = ["pose.pose.position", "pose.pose.orientation", "twist.twist.linear"];
    let odometry = odometry.map(|part| xyz(&format!("field.{part}.*"))).join(",");
    let euroc = ["p_RS_R_* [m]", "q_RS_* []", "v_RS_R_* [m s^-1]", "b_w_RS_S_* [rad s^-1]"];
    for (header, columns) in [
        (&*format!("%time,field.header.seq,{odometry}"), &[3, 4, 5][..]),
        (
            &format!(
                "%time,{},{}",
                xyz("field.transform.rotation.*"),
                xyz("field.transform.translation.*")
            ),
            &[5, 6, 7],
        ),
        (&format!("__time,{}", xyz("/odom/pose/position/*")), &[2, 3, 4]),
        (&format!("#timestamp [ns],{}", euroc.map(xyz).join(", ")), &[2, 3, 4]),
        ("# timestamp tx ty tz qx qy qz qw", &[2, 3, 4]),
        ("timestamp tx ty tz", &[2, 3, 4]),
        ("t,loc_y,loc_x,vel_x,vel_y", &[3, 2]),
        ("t,LocationX,LocationY,LocationZ", &[2, 3, 4]),
        ("t,xpos,ypos,xvel,yvel", &[2, 3]),
        ("lat,lon,utm_x_m,utm_y_m", &[3, 4]),
        ("time,north,east", &[3, 2]),
        ("id,Easting (m),Northing (m),vel_east,vel_north", &[2, 3]),
        ("t,east_m,north_m,up_m", &[2, 3, 4]),
        ("t,north,east,down", &[2, 3, 4]),
    ] {
        assert_eq!(assert_takes(header, columns), [], "{header}");
    }
    assert_refused(under("a_pos_x,goal_pos_x,goal_pos_y,car_pos_x,car_pos_y"), "\"car_pos_y\"");
}

#[test]
fn plain_names_win_and_a_bare_table_keeps_its_order() {
    assert_takes("s,x,y,tx,ty,curvature", &[2, 3]);
    assert_takes("east,north,loc_x,loc_y,x,y", &[5, 6]);
    assert_takes("t,x_w,y_w", &[2, 3]);
    assert_takes("# north,east,up", &[1, 2, 3]);
    assert_takes("east north height", &[1, 2, 3]);
    assert_eq!(assert_takes("north,east", &[1, 2]), [Note::ColumnsInOrder { line: 1 }]);
    assert_eq!(read("North East survey\n1 2\n").unwrap().lines(), [2]);
}

#[test]
fn another_quantity_is_never_a_coordinate() {
    for pattern in [
        "*_vel",
        "*_acc",
        "*Velocity",
        "*_dot",
        "*_err",
        "*_gyro",
        "* [m/s]",
        "*_mps2",
        "* (g)",
        "v*",
        "a_*",
        "acc*",
        "mag_*",
        "field.linear.*",
        "linear_acceleration.*",
        "w_RS_S_* [rad s^-1]",
    ] {
        let names = xyz(pattern);
        let planar = names.rsplit_once(',').unwrap().0;
        for header in [&names, planar, &format!("t,{names}"), &format!("# t,{planar}")] {
            assert!(matches!(under(header), Err(Error::UnnamedColumns { .. })), "{header}");
        }
        assert_eq!(under(&format!("time,lat,lon,{names}")), Err(Error::Geographic));
        assert_eq!(assert_takes(&format!("{names},x_est,y_est"), &[4, 5]), []);
    }
    assert!(under("Fx,Fy,Fz,Tx,Ty,Tz").is_err());
    assert!(read(r#"[{"x_vel": 1, "y_vel": 2}]"#).is_err());
    assert!(read_columns("x_vel,y_vel\n1,2\n", "x_vel,y_vel").is_ok());
    assert_refused(read_columns("x_vel,y_vel\n1,2\n", "x,y"), "no column is named \"x\"");
}

#[test]
fn a_guess_and_a_height_that_is_left_out_are_noted() {
    for height in ["Elevation", "alt_m", "Height (m)", "depth"] {
        let notes = assert_takes(&format!("X,Y,{height}"), &[1, 2]);
        assert!(matches!(&notes[..], [Note::UnusedHeight { height, .. }] if height.number == 3));
    }
    assert_eq!(assert_takes("x,y,time,alt_err", &[1, 2]), []);
    for (header, columns) in [("t,cam_x,cam_y", &[2, 3][..]), ("east,north,elev", &[1, 2, 3])] {
        assert!(matches!(assert_takes(header, columns)[..], [Note::GuessedColumns { .. }]));
    }
}

#[test]
fn unix_times_that_are_taken_as_x_are_noted() {
    for zeros in [".5", "000", "000000", "000000000"] {
        let rows = format!("1700000000{zeros} 0 0\n1700000001{zeros} 1 2\n");
        assert_eq!(read(&rows).unwrap().notes(), [Note::UnixTimes]);
        assert_eq!(read_columns(&rows, "1,2").unwrap().notes(), []);
    }
    assert_eq!(read("[[1.7e9, 0], [1.8e9, 1]]").unwrap().notes(), [Note::UnixTimes]);
    assert_eq!(read("1e9 1e9\n1.1e9 1e9\n").unwrap().notes(), []);
    assert_eq!(read("500000 5200000\n500001 5200001\n").unwrap().notes(), []);
}
