"""Headers, months and dates as other countries write them."""

import pytest

from tests.importing.reading import read, saved, span, totals
from tests.importing.sales import PRICES, SALES, assert_sales, text


@pytest.mark.parametrize(
    "header",
    [
        "판매일자;고객명;제품명;판매수량;매출액",
        "売上日;得意先名;メニュー;販売数;売上金額",
        "訂單日期;客戶名稱;產品名稱;數量;金額",
        "Ngày bán;Khách hàng;Tên hàng;SL;Doanh thu",
        "Дата;Клієнт;Назва товару;К-сть;Сума",
        "تاریخ;مشتری;نام کالا;تعداد;مبلغ",
        "दिनांक;ग्राहक;उत्पाद;मात्रा;मूल्य",
    ],
)
def test_headers(header):
    assert_sales(text([header], *((d, "AB"[n % 2], i, n, n + PRICES[i]) for d, i, n in SALES)))


@pytest.mark.parametrize(
    "form",
    [
        "2025년 3월 {}일",
        "2025-03-{} (수)",
        "2025/03/{} 下午 03:10:00",
        "Senin, {} Maret 2025",
        "segunda-feira, {} de março de 2025",
        "{}.03.2025 r.",
        "{} березня 2025 р.",
        "{}-MAR-25 10.15.00.000000 AM",
        "Mon Mar {} 2025 10:00:00 GMT+0700 (WIB)",
        "{}/03/2025 10h15",
        "2025/03/{} -2",
    ],
)
def test_dates(form):
    assert_sales(text(["Date;Item;Qty"], *((form.format(d.day), i, n) for d, i, n in SALES)))


@pytest.mark.parametrize(
    "months",
    [
        ";".join(f"{n}月" for n in range(1, 13)),
        ";".join(f"Tháng {n}" for n in range(1, 13)),
        "Oca;Şub;Mar;Nis;May;Haz;Tem;Ağu;Eyl;Eki;Kas;Ara",
        "Janar;Shkurt;Mars;Prill;Maj;Qershor;Korrik;Gusht;Shtator;Tetor;Nentor;Dhjetor",
    ],
)
def test_months(months):
    result = read(text([f"Item;Year;{months}"], ["A", 2024, *[3, 5] * 6], ["B", 2024, *[4, 0] * 6]))
    assert (totals(result), span(result)) == ({"A": 48, "B": 24}, ("2024-01-01", "2024-12-01"))


@pytest.mark.parametrize(
    ("header", "encoding"),
    [
        ("日期;产品编号;销售数量", "gbk"),
        ("日期;產品編號;銷售數量", "cp950"),
        ("日付;商品コード;数量", "cp932"),
        ("일자;품목코드;수량", "cp949"),
        ("Ημερομηνία;Προϊόν;Ποσότητα", "cp1253"),
        ("التاريخ;الصنف;الكمية", "cp1256"),
    ],
)
def test_known_headers_show_the_code_page(tmp_path, header, encoding):
    result = assert_sales(saved(tmp_path, text([header], *SALES), encoding=encoding))
    assert result.reading.headers == tuple(header.split(";"))


def test_first_days_under_a_header_for_months():
    rows = [(f"01/0{month}/2025", "A", 4) for month in (1, 2, 3, 5)]
    assert span(read(text(["Mês;Material;Qtd"], *rows))) == ("2025-01-01", "2025-05-01")
