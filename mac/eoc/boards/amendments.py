from core.corrections.amendable import not_amendable
from mac.eoc.boards.models import BoardLink, BoardRow, StatusBoard

not_amendable(StatusBoard, BoardLink, because="Edit it.")
not_amendable(BoardRow, because="Update the row. Its history keeps the earlier value.")
