#!/usr/bin/env python3
"""Prints made-up ratings as CSV, the same each time. Users mostly rate one genre, and like it."""
import random
from datetime import date, timedelta

GENRES = ["comedy", "crime", "drama", "horror", "western"]
USERS, ITEMS_PER_GENRE, DRAWS_PER_USER = 1000, 100, 25


def main() -> None:
    chance = random.Random(1).random
    print("user,item,stars,at")
    for user in range(USERS):
        favorite = GENRES[user % len(GENRES)]
        ratings = {}
        for _ in range(DRAWS_PER_USER):
            genre = favorite if chance() < 0.6 else GENRES[int(len(GENRES) * chance())]
            rank = int(ITEMS_PER_GENRE * chance() ** 2)  # low numbers are the hits
            stars = (3 if genre == favorite else 1) + int(3 * chance())
            ratings[f"{genre}-{rank}"] = stars, date(2020, 1, 1) + timedelta(int(1800 * chance()))
        for item, (stars, day) in ratings.items():
            print(f"user-{user},{item},{stars},{day}")


if __name__ == "__main__":
    main()
