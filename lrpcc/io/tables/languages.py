"""Headers in other languages, or without spaces, as the English words of the vocabulary."""

import re
from functools import cache, lru_cache

from lrpcc.io.tables.units import ALL_SPELLINGS
from lrpcc.io.tables.vocabulary import vocabulary_words

# English words, and what stands for them: short forms, then de, nl, fr, es, pt, it, ru, zh, ja.
_SPELLINGS = {
    "": "de del la le du des da do di der die das van el al a au em en zentral haupt 的 要求 期望",
    "client": "cli clients customers kunde kunden klant cliente clientes filiale tienda magasin "
    "loja negozio клиент клиента 客户 顾客 门店 顧客 店舗",
    "depot": "depots whs lager magazijn entrepot almacen bodega deposito armazem magazzino cedis "
    "склад склада 仓库 配送中心 车场 倉庫",
    "vehicle": "veh vehicles trucks lorry fahrzeug lkw voertuig vehicule camion vehiculo veiculo "
    "veicolo caminhao автомобиль 车辆 車両",
    "node": "knoten noeud nodo 节点",
    "location": "loc standort locatie lieu ubicacion local 地点 位置",
    "order": "auftrag auftrags bestellung commande pedido ordine заказ заказа 订单 注文",
    "id": "cod codigo codice identifiant identificador код 编号 序号 编码 代码 コード",
    "no": "nummer numero номер 号 番号",
    "name": "naam nom nombre nome название 名称 名",
    "type": "typ tipo тип 类型 车型 型号",
    "plate": "licence license registration reg rego kennzeichen kenteken immatriculation matricula "
    "placa patente targa 车牌",
    "coord": "coords coordinate koordinate coordonnee coordenada coordinata pos position 坐标 座標",
    "x coord": "横坐标",
    "y coord": "纵坐标",
    "lat": "breitengrad широта latitud latitudine breedtegraad 纬度 緯度",
    "lon": "langengrad долгота longitud longitudine lengtegraad 经度 経度",
    "weight": "wt wgt mass masse massa masa gewicht poids peso вес масса 重量",
    "gross": "brutto bruto brut lordo",
    "net": "netto neto",
    "total": "gesamt totaal totale 总",
    "demand": "dem bedarf nachfrage vraag demande demanda domanda спрос 需求量 需求 需要量",
    "delivery": "dlv deliv liefer lieferung anlieferung levering livraison entrega consegna "
    "доставки 配送量 送货量 配送 送货 配達",
    "pickup": "abholung ramassage collecte recogida recoleccion coleta ritiro 取货量 取货 回收量",
    "quantity": "menge aantal quantite cantidad quantidade quantita количество 数量",
    "capacity": "cap kapazitat capaciteit capacite capacidad capacidade capacita вместимость 容量",
    "payload": "nutzlast zuladung laadvermogen utile util portata грузоподъемность "
    "载重量 载重 積載量",
    "load": "charge carga carico ladung lade laad laderaum",
    "max": "maximum maximal maximale maximo maxima massima 最大 额定",
    "min": "minimum minimo minima",
    "time": "tm tme timestamp zeit uhrzeit tijd heure temps hora horario tiempo tempo ora orario "
    "время 时间 时刻 時間 時刻",
    "window": "windows fenster venster tijdvenster fenetre creneau plage ventana franja janela "
    "finestra fascia окно окна 时间窗",
    "earliest": "fruhestens fruheste fruhester vroegste tot temprano temprana 最早",
    "latest": "spatestens spateste spatester laatste tard tarde tardia limite 最晚 最迟 截止",
    "start": "starts beginn anfang debut inicio inicial desde inizio dalle начало 开始 起始 "
    "下限 左 開始",
    "end": "ends finish ende einde eind fin final hasta fim fine alle конец 结束 上限 右 終了",
    "open": "opn offnungs offnung offnet ouverture apertura abre abertura открытие 开门 开放",
    "close": "schliess schliessung schliesst schluss sluiting fermeture cierre "
    "cierra fechamento chiusura закрытие 关门 关闭",
    "arrival": "arr arrive ankunft aankomst arrivee llegada chegada arrivo 到达 到着",
    "service": "svc srv serv servicio servico servizio atencion atendimento обслуживания 服务 作業",
    "unloading": "offload offloading entlade entladung dechargement descarga scarico "
    "разгрузки 卸货",
    "duration": "dur dauer duur duree duracion duracao durata 时长",
    "cost": "costs kosten cout couts costo coste custo стоимость 成本 费用 費用",
    "setup": "construction building establishment installation activation 建设 建造",
    "refrigerated": "kuhlung koeling refrigeration refrigeracion frigo frigorifico",
    "available": "verfugbar beschikbaar disponible disponibles disponivel disponibile 可用",
    "fixed": "fix fixe vaste fijo fixo fisso 固定",
    "rent": "rental lease miete huur loyer alquiler renta arriendo aluguel affitto аренда 租金",
    "per": "pro par por je",
    "temperature": "temperatur temperatuur temperatura температура 温度 温层",
    "date": "dt datum fecha data дата 日期 日付",
    "day": "tag dag jour dia giorno день",
    "unit": "uom einheit eenheid unite unidad unidade unita 单位",
    "volume": "vol volumen cubage объем 体积 容积",
    "pallets": "paletten palettes palets pales paletes bancali stellplatze palettenplatze "
    "palettenstellplatze 托盘",
    "shift": "schicht turno dienst",
    "trips": "touren fahrten ritten viajes viagens viaggi tournees",
    "stops": "stopps paradas arrets fermate",
    "range": "autonomie autonomia actieradius",
    "distance": "dist distances entfernung distanz strecke afstand distancia distanza расстояние "
    "距离 距離",
    "from": "von ab vanaf",
    "from location": "origin orig source src origen origem origine 起点",
    "to": "bis nach",
    "to location": "destination dest target ziel destino destinazione 终点",
}
_ENGLISH = {word: ours.split() for ours, words in _SPELLINGS.items() for word in words.split()}
_SHORT_WORDS = frozenset({"id", "no", "nr", "kg", "km", "tw", "to", "x", "y"})
_IDEOGRAPHS = "\u3040-\u9fff"
_KNOWN_IDEOGRAPHS = re.compile(
    "|".join(
        sorted(
            (word for word in (*_ENGLISH, *ALL_SPELLINGS) if re.match(f"[{_IDEOGRAPHS}]", word)),
            key=lambda word: -len(word),
        )
    ).join("()")
)


@lru_cache(maxsize=4096)
def in_english(words: tuple[str, ...]) -> tuple[str, ...]:
    """Words that are not known stay as they are."""
    runs = (run for word in words for run in _KNOWN_IDEOGRAPHS.split(word) if run)
    pieces = (piece for run in runs for piece in _pieces(run) or (run,))
    return tuple(word for piece in pieces for word in _translated(piece))


def _translated(word: str) -> list[str]:
    """A plural that the vocabulary does not know counts as its singular."""
    forms = [word] if word in _known() else [word.removesuffix("s"), word.removesuffix("es")]
    return next((_ENGLISH[form] for form in forms if form in _ENGLISH), [word])


@cache
def _known() -> frozenset[str]:
    return frozenset({*_ENGLISH, *ALL_SPELLINGS, *vocabulary_words()})


def _pieces(word: str) -> tuple[str, ...]:
    """The known words that make up this one, as in READYTIME or window2; none if there are none."""
    if word in _known() or word.isdigit():
        return (word,)
    best: dict[int, tuple[str, ...]] = {0: ()}
    for end in range(1, min(len(word), 40) + 1):
        ways = [
            (*before, piece)
            for start, before in best.items()
            if (piece := word[start:end]) in _SHORT_WORDS
            or piece.isdigit()
            or (len(piece) > 2 and piece in _known())
        ]
        if ways:
            best[end] = min(ways, key=len)
    return best.get(len(word), ())
