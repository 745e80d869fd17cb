"""One made-up trip in the layouts of many operators: from Quay to Mill, 08:05 to 08:17."""

import pytest

from support.trip_files import read, write

# The text of the file, then the ids of the two stations and the roles beyond stations and times.
LAYOUTS = {
    "Citi Bike to 2021": (
        "tripduration,starttime,stoptime,start station id,start station name,"
        "start station latitude,start station longitude,end station id,end station name,"
        "end station latitude,end station longitude,bikeid,usertype,birth year,gender\n"
        "720,6/13/2019 08:05:00,6/13/2019 08:17:00,7,Quay,50.1,4.1,"
        "9,Mill,50.2,4.2,55,Customer,\\N,0",
        "7 9 bike_id rider places",
    ),
    "Toronto": (
        "Trip Id,Trip  Duration,Start Station Id,Start Time,Start Station Name,End Station Id,"
        "End Time,End Station Name,Bike Id,User Type,Model\n"
        "81,720,7,06/13/2019 08:05,Quay,9.0,06/13/2019 08:17,Mill,55,Casual Member,EFIT G5",
        "7 9 ride_id bike_id rider bike_type",
    ),
    "Mexico City": (
        "Genero_Usuario,Edad_Usuario,Bici,Ciclo_Estacion_Retiro,Fecha_Retiro,Hora_Retiro,"
        "Ciclo_EstacionArribo,Fecha Arribo,Hora_Arribo\n"
        "F,31,55,271-272,13/06/2019,8:05:00,009,13/06/2019,08:17:00 a. m.",
        "271-272 009 bike_id",
    ),
    "Guadalajara": (
        "Viaje_Id,Usuario_Id,Genero,Año_de_nacimiento,Inicio_del_viaje,Fin_del_viaje,Origen_Id,"
        "Destino_Id\n81,4,M,1990,2019-06-13 08:05:00,2019-06-13 08:17:00,7,9",
        "7 9 ride_id",
    ),
    "Buenos Aires": (
        ",Id_recorrido,duracion_recorrido,fecha_origen_recorrido,id_estacion_origen,"
        "nombre_estacion_origen,direccion_estacion_origen,long_estacion_origen,lat_estacion_origen,"
        "fecha_destino_recorrido,id_estacion_destino,nombre_estacion_destino,"
        "long_estacion_destino,lat_estacion_destino,id_usuario,modelo_bicicleta\n"
        "1,81BA,720,2019-06-13 08:05:00,7BA,Quay,Calle 1,4.1,50.1,NA,9BA,Mill,4.2,50.2,4BA,FIT",
        "7BA 9BA ride_id bike_type places",
    ),
    "Madrid": (
        "fecha;idBike;fleet;trip_minutes;geolocation_unlock;unlock_date;locktype;geolocation_lock;"
        "lock_date;station_unlock;dock_unlock;unlock_station_name;station_lock;lock_station_name\n"
        ";;;;;;;;;;;;;\n2019-06-13;55;1;12.0;{'type': 'Point', 'coordinates': [4.1, 50.1]};"
        "2019-06-13T08:05:00;STATION;{'type': 'Point', 'coordinates': [4.2, 50.2]};"
        "2019-06-13T08:17:00;7;3;Quay;9;Mill",
        "7 9 bike_id places",
    ),
    "Madrid as JSON": (
        '{"_id": {"$oid": "5c"}, "user_day_code": "e4", "idplug_base": 1, "idunplug_base": 2,'
        '"travel_time": 720, "idunplug_station": 7, "idplug_station": 9,'
        '"unplug_hourTime": {"$date": "2019-06-13T08:05:00.000+0200"}}\n{}',
        "7 9 ride_id",
    ),
    "Vancouver, Montpellier": (
        "Departure,Return,Account,Bike,Electric bike,Departure station,Return station,Formula,"
        "Covered distance (m),Duration (sec.),Departure slot,Stopover duration (sec.)\n"
        "2019-06-13 8:05,2019-06-13 8:17,4,55,TRUE,0007 Quay,0109 Mill,365 Standard,900,720,3,0",
        "0007 0109 bike_id rider bike_type",
    ),
    "Philadelphia": (
        "trip_id,duration,start_time,end_time,start_station,start_lat,start_lon,end_station,"
        "end_lat,end_lon,bike_id,plan_duration,trip_route_category,passholder_type,bike_type\n"
        "81,12,6/13/2019 8:05,6/13/2019 8:17,7,50.1,4.1,9,50.2,4.2,55,30,One Way,Indego30,standard",
        "7 9 ride_id bike_id rider bike_type places",
    ),
    "Austin": (
        "Trip ID,Membership or Pass Type,Bicycle ID,Checkout Date,Checkout Time,Checkout Kiosk ID,"
        "Checkout Kiosk,Return Kiosk ID,Return Kiosk,Trip Duration Minutes,Month,Year\n"
        "81,Walk Up,55,06/13/2019 12:00:00 AM,8:05:00,7,Quay,9,Mill,12,6,2019",
        "7 9 ride_id bike_id rider",
    ),
    "Houston": (
        "TripId,UserId,UserRole,MembershipType,Bike,CheckoutKioskName,ReturnKioskName,DurationMins,"
        "CheckoutDateLocal,ReturnDateLocal,CheckoutTimeLocal,ReturnTimeLocal\n"
        "81,4,Subscriber,Annual,55,Quay,Mill,12,2019-06-13,2019-06-13,08:05:00,08:17:00",
        "Quay Mill ride_id bike_id rider",
    ),
    "Portland": (
        "RouteID,PaymentPlan,StartHub,StartLatitude,StartLongitude,StartDate,StartTime,EndHub,"
        "EndLatitude,EndLongitude,EndDate,EndTime,TripType,BikeID,BikeName,Duration\n"
        "81,Casual,Quay,50.1,4.1,6/13/2019,8:05,Mill,50.2,4.2,6/13/2019,8:17,,55,0055 X,0:12:00",
        "Quay Mill ride_id bike_id rider places",
    ),
    "Chattanooga": (
        "Member Type,BikeID,Start Time,Start Station Name,Start Station ID,Start Location,End Time,"
        "End Station Name,End Station ID,End Location,TripDurationMin\nCustomer,55,"
        "06/13/2019 08:05:00 AM,Quay,7,POINT (4.1 50.1),06/13/2019 08:17:00 AM,Mill,9,"
        "POINT (4.2 50.2),12",
        "7 9 bike_id rider places",
    ),
    "Hubway to 2013": (
        "seq_id,hubway_id,status,duration,start_date,strt_statn,end_date,end_statn,bike_nr,"
        "subsc_type,zip_code\n"
        "1,8,Closed,720,6/13/2019 08:05:00,7,6/13/2019 08:17:00,9,B55,Casual,'02",
        "7 9 bike_id rider",
    ),
    "Bay Area, Nice Ride": (
        "Trip ID,Duration,Start Date,Start Station,Start Terminal,End Date,End Station,"
        "End Terminal,Bike #,Subscriber Type\n"
        "81,720,6/13/2019 8:05,Quay,7,6/13/2019 8:17,Mill,9,55,Customer",
        "7 9 ride_id bike_id rider",
    ),
    "Capital Bikeshare to 2011": (
        "Duration,Start date,Start station,End station,Bike#,Member Type\n"
        "0h 12min. 0sec.,6/13/2019 8:05,Quay (31007),Mill (31009),W55,Registered",
        "31007 31009 bike_id rider",
    ),
    "Montreal 2021": (
        "start_date,emplacement_pk_start,emplacement_pk_end,duration_sec,is_member\n"
        "2019-06-13 08:05:00.653,7,9,720,0",
        "7 9 rider",
    ),
    "France": (
        "Date;Heure de départ;Heure d'arrivée;Station de départ;Station d'arrivée;Numéro de vélo\n"
        "13/06/2019;08h05;08h17;7 - Quay;9 - Mill;55",
        "7 9 bike_id",
    ),
    "Call a Bike": (
        "BOOKING_HAL_ID;VEHICLE_HAL_ID;CUSTOMER_HAL_ID;DATE_BOOKING;DATE_FROM;DATE_UNTIL;"
        "START_RENTAL_ZONE;START_RENTAL_ZONE_HAL_ID;END_RENTAL_ZONE;END_RENTAL_ZONE_HAL_ID\n"
        "81;55;A4;2019-06-13 08:00:00;2019-06-13 08:05:00;2019-06-13 08:17:00;Quay;7;Mill;9",
        "7 9 ride_id bike_id",
    ),
    "Wroclaw": (
        "UID wynajmu,Numer roweru,Data wynajmu,Data zwrotu,Stacja wynajmu,Stacja zwrotu,"
        "Czas trwania\n81,55,2019-06-13 08:05:00,2019-06-13 08:17:00,Quay,Mill,12",
        "Quay Mill ride_id bike_id",
    ),
    "Seoul": (
        "자전거번호,대여일시,대여 대여소번호,대여 대여소명,대여거치대,"
        "반납일시,반납대여소번호,반납대여소명\n"
        "SPB-55,2019-06-13 08:05:00,00007,Quay,3,2019-06-13 08:17:00,00009,Mill",
        "00007 00009 bike_id",
    ),
}


@pytest.mark.parametrize("operator", LAYOUTS)
def test_an_operators_layout_needs_no_option(tmp_path, operator):
    text, expected = LAYOUTS[operator]
    origin, dest, *extras = expected.split()
    reading = read(write(tmp_path / "trips.txt", text))
    assert sorted(reading.events, key=lambda event: event[1]) == [
        (origin, "2019-06-13 08:05:00", -1, True),
        (dest, "2019-06-13 08:17:00", 1, True),
    ]
    roles = reading.data.inputs[0]["columns"].keys() & {"ride_id", "bike_id", "rider", "bike_type"}
    assert roles == set(extras) - {"places"}
    if "Quay" in text:
        assert reading.stations.loc[[origin, dest], "name"].tolist() == ["Quay", "Mill"]
    if "places" in extras:
        assert reading.stations.loc[dest, ["lat", "lon"]].tolist() == [50.2, 4.2]
