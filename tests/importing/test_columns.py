"""Which columns are taken for the item, the date and the quantity."""

import random

import pytest

from core.importing.demand.read import read_demand
from core.project.origin import Source, reading_of
from tests.importing.reading import days, lines, notes, question, read, refusal, series, totals

DAYS = days("2024-03-01", 20)


def table(spec):
    """A table from 'Header=content' pairs, with the units that each item was given."""
    rng = random.Random(1)
    columns = [pair.split("=") for pair in spec.split(",")]
    rows, expected = [], {}
    for number in range(60):
        item, units, day = rng.randrange(5), rng.randint(1, 9), DAYS[number // 3]
        cells = {
            "ITEM": f"K{item}x", "NUMERIC": 4100 + item, "QTY": units, "DAY": day,
            "name": f"Thing {'abcde'[item]}", "later": DAYS[-1 - rng.randrange(3)],
            "row": number + 1, "int": rng.randint(1, 60), "money": round(rng.uniform(1, 99), 2),
            "site": rng.randint(1, 3),
            "doc": 9000 + number // 2, "word": rng.choice(["red", "green"]),
            "who": rng.choice(["Ann Lee", "Bo Ek", "Cy Li"]), "pos": 10 * (1 + number % 3),
            "flag": rng.randint(0, 1), "time": f"{rng.randint(8, 17)}:15",
        }  # fmt: skip
        cells["NAME"], cells["key"] = cells["name"], f"{cells['site']}_TOWN_{cells['NUMERIC']}"
        rows.append([cells[content] for _, content in columns])
        code = str(next(cells[c] for _, c in columns if c in ("ITEM", "NUMERIC", "NAME")))
        expected[code] = expected.get(code, 0) + units
    return lines(*rows, header=",".join(header for header, _ in columns)), expected


@pytest.mark.parametrize(
    "spec",
    [
        "date=DAY,store=site,item=NUMERIC,sales=QTY",
        "unique_id=ITEM,ds=DAY,y=QTY",
        "id=row,date=DAY,store_nbr=site,item_nbr=NUMERIC,unit_sales=QTY,onpromotion=flag",
        "date=DAY,date_block_num=site,shop_id=site,item_id=NUMERIC,item_price=money,"
        "item_cnt_day=QTY",
        "Product_Code=ITEM,Warehouse=word,Product_Category=word,Date=DAY,Order_Demand=QTY",
        "Row ID=row,Order ID=doc,Order Date=DAY,Ship Date=later,Customer Name=who,Product ID=ITEM,"
        "Product Name=name,Sales=money,Quantity=QTY,Discount=money,Profit=money",
        "ORDERNUMBER=doc,QUANTITYORDERED=QTY,PRICEEACH=money,ORDERLINENUMBER=site,SALES=money,"
        "ORDERDATE=DAY,PRODUCTLINE=word,MSRP=int,PRODUCTCODE=ITEM,CUSTOMERNAME=who",
        "Date=DAY,Store ID=site,Product ID=ITEM,Inventory Level=int,Units Sold=QTY,"
        "Demand Forecast=money,Price=money",
        "transaction_id=row,transaction_date=DAY,transaction_time=time,transaction_qty=QTY,"
        "store_id=site,product_id=NUMERIC,unit_price=money,product_type=word,product_detail=name",
        "date=DAY,time=time,ticket_number=doc,article=NAME,Quantity=QTY,unit_price=money",
        "Invoice=doc,StockCode=ITEM,Description=name,Quantity=QTY,InvoiceDate=DAY,Customer ID=int",
        "InventoryId=key,Store=site,Brand=NUMERIC,Description=name,SalesQuantity=QTY,"
        "SalesDollars=money,SalesDate=DAY,Volume=int",
        "Material Document=doc,Item=pos,Material=NUMERIC,Plant=site,Posting Date=DAY,"
        "Qty in unit of entry=QTY,Amount in LC=money",
        "Posting Date=DAY,Document No.=doc,Item No.=ITEM,Description=name,Quantity=QTY,Entry "
        "No.=row",
        "Date=DAY,Num=doc,Name=who,Item=NAME,Qty=QTY,Sales Price=money,Amount=money,Balance=money",
        "Name=doc,Created at=DAY,Lineitem quantity=QTY,Lineitem name=name,Lineitem sku=ITEM",
        "Date=DAY,Item Code=NUMERIC,Quantity Sold (kilo)=QTY,Unit Selling Price (RMB/kg)=money",
        "Date=DAY,Item=ITEM,Opening=int,Receipts=int,Issues=QTY,Closing=int",
        "Belegnr=doc,Buchungsdatum=DAY,Artikelnummer=NUMERIC,Artikelbezeichnung=name,Menge=QTY,"
        "Einzelpreis=money,Kundennummer=int",
        "N° facture=doc,Date de vente=DAY,Réf. article=ITEM,Désignation=name,Qté=QTY,Montant "
        "HT=money",
        "Fecha=DAY,Código=NUMERIC,Descripción=name,Cantidad=QTY,Importe=money,Cliente=who",
        "Data=DAY,Codice articolo=ITEM,Quantità=QTY,Prezzo unitario=money",
        "Data=DAY,Cód. Produto=NUMERIC,Qtde=QTY,Valor Total=money",
        "Datum=DAY,Artikelcode=ITEM,Omschrijving=name,Aantal=QTY,Bedrag=money",
        "ลำดับ=row,วันที่=DAY,เลขที่เอกสาร=doc,รหัสสินค้า=NUMERIC,ชื่อสินค้า=name,จำนวน=QTY,จำนวนเงิน=money",
        "วันที่เบิก=DAY,รายการ=NAME,จำนวนเบิก=QTY,คงเหลือ=int,ราคาต่อหน่วย=money",
        "Tuotteen tunnus=ITEM,Päivä=DAY,Kpl=QTY",
        "=row,item=ITEM,date=DAY,value=QTY",
        "index=ITEM,level_1=DAY,0=QTY",
        "Date=DAY,Item=ITEM,Sales=QTY,Open=flag",
        "Date=DAY,Item Number=NUMERIC,Bottles Sold=QTY,Volume Sold (Liters)=money,Pack=int",
        "Date=DAY,Product=NAME,Amount=money,Boxes Shipped=QTY",
        "Date=DAY,Product=ITEM,Inventory Level=int,Units Sold=QTY,Units Ordered=int",
        "Date=DAY,Product=ITEM,Stock received=int,Stock used=QTY,Out of stock=flag",
        "Date=DAY,Gender=word,Age=int,Product line=NAME,Qty=QTY",
        "Fulfilled at=later,Paid at=later,Created at=DAY,SKU=ITEM,Quantity=QTY",
        "item_id=row,created_at=DAY,sku=ITEM,qty_ordered=QTY",
        "Date=DAY,Item Brand=word,Product Colour=word,Product Manager=who,Barcode=NUMERIC,Qty=QTY",
        "Date=DAY,Item=ITEM,Unmet demand=int,Units sold LY=int,No. of units=QTY",
        "Folio=doc,Fecha=DAY,Clave=ITEM,Uds.=QTY,Importe=money",
        "Data=DAY,Symbol=NUMERIC,Nazwa=name,Przychód=int,Rozchód=QTY",
    ],
)
def test_exports_that_need_no_question(spec):
    text, expected = table(spec)
    result = read(text)
    assert totals(result) == expected
    assert list(result.history.dates) == DAYS


@pytest.mark.parametrize(
    ("spec", "option", "answer"),
    [
        ("Item=ITEM,Date=DAY,Qty ordered=QTY,Qty shipped=int", "quantity_column", "Qty ordered"),
        ("Item=ITEM,Date=DAY,Foo=QTY,Bar=int", "quantity_column", "Foo"),
        ("Item=ITEM,Date=DAY,Sales=money,Vnt=QTY", "quantity_column", "Vnt"),
        ("Item=ITEM,Date A=DAY,Date B=later,Qty=QTY", "date_column", "Date A"),
        ("Foo=who,Bar=ITEM,Date=DAY,Qty=QTY", "item_column", "Bar"),
        ("Name=who,Foo=ITEM,Date=DAY,Qty=QTY", "item_column", "Foo"),
        ("Foo=word,Product line=NAME,Date=DAY,Qty=QTY", "item_column", "Product line"),
        ("Category=word,Foo=NUMERIC,Date=DAY,Qty=QTY", "item_column", "Foo"),
    ],
)
def test_exports_that_need_one_question(spec, option, answer):
    text, expected = table(spec)
    asked, offered = question(text)
    assert (asked, answer in offered) == (option, True)
    assert totals(read(text, **{option: answer})) == expected


def test_money_alone_is_not_taken_for_units():
    text, _ = table("Item=ITEM,Date=DAY,Amount=money")
    assert question(text) == ("quantity_column", ["Amount", "(none)"])
    assert sum(totals(read(text, quantity_column="none")).values()) == 60


def test_a_question_carries_what_was_read():
    reading = reading_of(refusal("Item,Date,Foo,Bar\nA,2024-03-01,1,2\n"))
    assert reading.headers == ("Item", "Date", "Foo", "Bar")
    assert reading.preview == (("A", "2024-03-01", "1", "2"),)
    assert reading.chosen["date_column"] == "Date"


def test_columns_are_named_loosely_or_by_letter():
    text = "Item,Date,Foo bar,Baz\nA,2024-03-01,1,2\n"
    assert totals(read(text, quantity_column="FOO_BAR")) == {"A": 1}
    assert totals(read(text, quantity_column="D")) == {"A": 2}
    assert question(text, quantity_column="Qty")[0] == "quantity_column"
    assert question(text, quantity_column="Baz", item_column="Baz")[0] == "item_column"


def test_choices_are_remembered_but_not_those_about_one_export():
    header = "Item,Date,Foo,Bar\n"
    first = read(
        header + "A,25/03/2024,1,2\nA,26/03/2024,1,2\n",
        quantity_column="Bar",
        until_date="2024-03-25",
    )
    remembered = {first.reading.signature: first.reading.chosen}
    later = Source.pasted(header + "A,01/04/2024,1,5\nA,02/04/2024,1,6\n")
    assert series(read_demand([later], remembered=remembered)) == {"A": [5, 6]}
    american = Source.pasted(header + "A,04/29/2024,1,5\nA,04/30/2024,1,6\n")
    assert series(read_demand([american], remembered=remembered)) == {"A": [5, 6]}


def test_codes_stay_as_written():
    codes = ["00123", "123", "90.750", "1E5", "NA", "null", "=1+1", "1-2", "TRUE"]
    assert read(lines(*((code, "2024-03-01", 1) for code in codes))).history.items == tuple(codes)


def test_codes_that_differ_by_case():
    text = lines(("ab1", "2024-03-01", 1), ("AB1", "2024-03-01", 2))
    assert totals(read(text)) == {"ab1": 1, "AB1": 2}
    assert "AB1" in read(text).flags["ab1"][0]
    assert totals(read(text, merge_case="yes")) == {"AB1": 3}


def test_sites_are_added_filtered_or_split():
    text = "Item,Store,Date,Qty\nA,North,2024-03-01,1\nA,South,2024-03-01,2\nB,South,2024-03-01,4\n"
    assert totals(read(text)) == {"A": 3, "B": 4}
    assert "added together" in notes(read(text))
    assert totals(read(text, site="north")) == {"A": 1}
    assert totals(read(text, site_column="Store")) == {
        "A @ North": 1,
        "A @ South": 2,
        "B @ South": 4,
    }
    assert question(text, site="West") == ("site", ["South", "North"])


def test_receipts_among_issues_are_a_question():
    text = (
        "Item,Date,Type,Qty\nA,2024-03-01,Receipt,100\nA,2024-03-01,Issue,3\nA,2024-03-02,Sale,4\n"
    )
    option, offered = question(text)
    assert (option, "Issue; Sale" in offered) == ("filter", True)
    assert series(read(text, filter="Issue; Sale")) == {"A": [3, 4]}


def test_returns_need_a_question_only_if_they_are_positive():
    text = "Item,Date,Kind,Qty\nA,2024-03-01,sale,5\nA,2024-03-01,return,-2\n"
    assert totals(read(text)) == {"A": 3}
    assert question(text.replace("-2", "2"))[0] == "filter"


def test_items_left_out_stay_in_the_history():
    text = lines(*((code, "2024-03-01", 1) for code in ("POST", "SAMPLE-1", "A")))
    result = read(text, leave_out_items="post; SAMPLE*; Z")
    assert (len(result.history.items), list(result.left_out)) == (3, ["POST", "SAMPLE-1"])
    assert "No item matches 'Z'" in notes(result)
