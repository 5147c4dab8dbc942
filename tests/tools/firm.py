"""A made-up firm's exports, as lists of rows with real numbers, times and dates in them."""

import csv
import datetime
from pathlib import Path

import numpy as np
import openpyxl

DEPOT = "53.777,-1.52"
FLAGS = ["--depot", DEPOT, "--speed", 30]


def tables():
    generator = np.random.default_rng(1)
    day = datetime.date(2026, 3, 2)
    orders = [
        [
            "Order No",
            "Customer",
            "Address",
            "Latitude",
            "Longitude",
            "Window Start",
            "Window End",
            "Weight (kg)",
            "Customer Type",
            "Service Time (min)",
            "Service CV",
        ]
    ]
    routes = [["Date", "Route", "Registration", "Seq", "Order No", "Start time"]]
    log = [["Driver", "Customer Type", "Arrival Time", "Departure Time"]]
    for i in range(12):
        position = (np.array([53.777, -1.52]) + generator.uniform(-0.05, 0.05, 2)).round(5).tolist()
        window = [datetime.time(8, 5 * (i % 3)), datetime.time(9 + i % 2, 50)]
        kind = ["Home", "Shop"][i % 2]
        orders.append(
            [
                f"SO-{i}",
                f"Café {i % 5}",
                f"{i} Mill Rd, Town",
                *position,
                *window,
                round(41.123 + i, 3),
                kind,
                7.5 + i % 4,
                0.45,
            ]
        )
        routes.append(
            [day, f"R{i // 6}", f"VAN {i // 6}", 6 - i % 6, f"SO-{i}", datetime.time(8, 10)]
        )
    for i in range(80):
        arrival = datetime.datetime.combine(day, datetime.time(23, 0)) + datetime.timedelta(
            minutes=i
        )
        stay = datetime.timedelta(seconds=int(generator.gamma(4, 130)) + 1)
        log.append([f"Driver {i % 2}", ["Home", "Shop"][i % 2], arrival, arrival + stay])
    vehicles = [
        [
            "Registration",
            "Vehicle Type",
            "Payload (kg)",
            "Shift Start",
            "Shift End",
            "Cost per km (£)",
            "Hourly rate (£)",
        ]
    ]
    vehicles += [
        [f"VAN {i}", "Transit", 400, datetime.time(8), datetime.time(11, 30), 0.32, 15.5]
        for i in range(3)
    ]
    return {"Orders": orders, "Vehicles": vehicles, "Routes": routes, "Telematics": log}


def write_csv(path, rows):
    Path(path).parent.mkdir(exist_ok=True)
    with open(path, "w", newline="", encoding="utf-8-sig") as file:
        csv.writer(file).writerows(rows)


def as_csv(folder="firm"):
    for name, rows in tables().items():
        write_csv(f"{folder}/{name.lower()}.csv", rows)
    return folder


def workbook_of(sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book
